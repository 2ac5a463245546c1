import type { Source } from '../../input/source.js';
import { fieldName } from '../../input/source.js';
import type { Warning } from '../../input/warning.js';
import { defaultMarket } from '../../market/load.js';
import type { MarketFile } from '../../market/market-file.js';
import type { Market } from '../../market/market.js';
import { quarterAt } from '../../time/span.js';
import { listWarnings } from '../doubt.js';
import type { Doubt } from '../doubt.js';
import { doubtsOfBalance } from './balance.js';
import { doubtsOfCodes } from './codes.js';
import { doubtsOfResponsibility } from './no-brp.js';
import { doubtsOfUse } from './unused.js';

/** A market in force, and the one that its generated values follow. */
export interface Markets {
  current: Market;
  generating: Market;
}

/** Adding up more series than this would slow a server's start, so it is left to `check`. */
const MAX_SERIES_TO_BALANCE = 10_000;

const seriesIn = (market: Market): number =>
  market.all('consumption').length +
  market.all('productionUnits').length +
  market.all('mergedProduction').length;

function* doubtsOf(
  { current, generating }: Markets,
  source: Source,
  base: () => MarketFile,
  now: number,
  maxSeries = MAX_SERIES_TO_BALANCE,
): Iterable<Doubt> {
  yield* doubtsOfCodes(current, source);
  yield* doubtsOfResponsibility(current, source, base);
  yield* doubtsOfUse(current, source);
  if (seriesIn(generating) <= maxSeries) yield* doubtsOfBalance(generating, source, base, quarterAt(now));
}

// Changes that leave a code wrong in another way get a warning of their own. A balance that only shifts does not.
const keyOf = ({ code, path, message }: Doubt): string =>
  `${code} ${fieldName(path)} ${code === 'out-of-balance' ? '' : message}`;

/** What was doubted when a market was loaded, so that a sandbox's changes are not blamed for it. */
const doubtedAtLoad = (market: Market): Set<string> => market.memo(doubtedAtLoad, () => new Set<string>());

/** The warnings of a market as it is loaded. Its balance is judged at `now`. */
export function warningsOfMarket(market: Market, source: Source, now: number, maxSeries?: number): Warning[] {
  return listWarnings('market', function* () {
    for (const doubt of doubtsOf(
      { current: market, generating: market },
      source,
      () => defaultMarket().data,
      now,
      maxSeries,
    )) {
      doubtedAtLoad(market).add(keyOf(doubt));
      yield doubt;
    }
  });
}

/** The warnings that changes add to those of `base`, and whether each of those still holds. */
export function warningsOfChanges(
  markets: Markets,
  source: Source,
  base: Market,
  now: number,
): { added: Warning[]; stillHolds: (warning: Warning) => boolean } {
  const remaining = new Set<string>();
  const added = listWarnings('market', function* () {
    for (const doubt of doubtsOf(markets, source, () => base.file, now)) {
      if (!doubtedAtLoad(base).has(keyOf(doubt))) yield doubt;
      else remaining.add(doubt.code).add(`${doubt.code} ${fieldName(doubt.path)}`);
    }
  });
  // One that was placed at its cause has another field than its doubt, and counts as holding while its kind does.
  const isAtOwnPlace = ({ field, message }: Warning): boolean =>
    Boolean(field) && !message.startsWith('is at odds');
  return { added, stillHolds: (it) => remaining.has(isAtOwnPlace(it) ? `${it.code} ${it.field}` : it.code) };
}
