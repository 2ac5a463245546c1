import type { Source } from '../../input/source.js';
import { fieldName } from '../../input/source.js';
import type { Warning } from '../../input/warning.js';
import { CODED_SECTIONS } from '../../market/entities.js';
import type { Section } from '../../market/entities.js';
import { SECTIONS } from '../../market/fields.js';
import { defaultMarket } from '../../market/load.js';
import type { MarketFile } from '../../market/market-file.js';
import type { Market } from '../../market/market.js';
import { quarterAt } from '../../time/span.js';
import { listWarnings } from '../doubt.js';
import type { Doubt } from '../doubt.js';
import { doubtsOfBalance } from './balance.js';
import { doubtsOfCodes } from './codes.js';
import { doubtsOfResponsibility } from './no-brp.js';
import { doubtsOfUse, doubtsOfUsers } from './unused.js';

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

interface Subject extends Markets {
  source: Source;
  /** The market that the user built on. */
  base: () => MarketFile;
  now: number;
  maxSeries?: number;
}

interface Review {
  /** Where it starts. A market that shares these sections with another has the same doubts. */
  sections: readonly Section[];
  doubtsOf(subject: Subject): Iterable<Doubt>;
}

/** A party counts here only through the entries that refer to it. */
const STRUCTURE = SECTIONS.filter((section) => section !== 'parties' && section !== 'users');

const REVIEWS: Review[] = [
  { sections: CODED_SECTIONS, doubtsOf: ({ current, source }) => doubtsOfCodes(current, source) },
  {
    sections: STRUCTURE,
    doubtsOf: ({ current, source, base }) => doubtsOfResponsibility(current, source, base),
  },
  { sections: STRUCTURE, doubtsOf: ({ current, source }) => doubtsOfUse(current, source) },
  { sections: ['users'], doubtsOf: ({ current, source }) => doubtsOfUsers(current, source) },
  {
    sections: STRUCTURE,
    doubtsOf: ({ generating, source, base, now, maxSeries = MAX_SERIES_TO_BALANCE }) =>
      seriesIn(generating) <= maxSeries ? doubtsOfBalance(generating, source, base, quarterAt(now)) : [],
  },
];

// Changes that leave a code wrong in another way get a warning of their own. A balance that only shifts does not.
const keyOf = ({ code, path, message }: Doubt): string =>
  `${code} ${fieldName(path)} ${code === 'out-of-balance' ? '' : message}`;

/** The keys and the kinds of what a review doubted at load, so that a sandbox's changes are not blamed for it. */
const doubtedAtLoad = (market: Market, review: Review): Set<string> =>
  market.memo(review, () => new Set<string>());

/** A warning's own field does not tell its doubt: it may be a row of a CSV file, or the place of a cause. */
const keysOfWarnings = new WeakMap<Warning, string>();

/** The warnings of a market as it is loaded. Its balance is judged at `now`. */
export function warningsOfMarket(market: Market, source: Source, now: number, maxSeries?: number): Warning[] {
  const base = (): MarketFile => defaultMarket().data;
  const subject = { current: market, generating: market, source, base, now, maxSeries };
  function* find(): Iterable<Doubt> {
    for (const review of REVIEWS) {
      for (const doubt of review.doubtsOf(subject)) {
        doubtedAtLoad(market, review).add(keyOf(doubt)).add(doubt.code);
        yield doubt;
      }
    }
  }
  return listWarnings('market', find, (warning, doubt) => keysOfWarnings.set(warning, keyOf(doubt)));
}

/** The warnings that changes add to those of `base`, and whether each of those still holds. */
export function warningsOfChanges(
  { current, generating }: Markets,
  source: Source,
  base: Market,
  now: number,
): { added: Warning[]; stillHolds: (warning: Warning) => boolean } {
  const changed = [current, generating].flatMap((market) => market.sectionsUnlike(base));
  const touched = REVIEWS.filter(({ sections }) => sections.some((section) => changed.includes(section)));
  const foundAgain = new Set<string>();
  const added = listWarnings('market', function* () {
    for (const review of touched) {
      for (const doubt of review.doubtsOf({ current, generating, source, base: () => base.file, now })) {
        if (doubtedAtLoad(base, review).has(keyOf(doubt))) foundAgain.add(keyOf(doubt)).add(doubt.code);
        else yield doubt;
      }
    }
  });
  const remaining = REVIEWS.map((review) =>
    touched.includes(review) ? foundAgain : doubtedAtLoad(base, review),
  );
  // The one that counts the rest of its kind holds while any of them does.
  return { added, stillHolds: (it) => remaining.some((keys) => keys.has(keysOfWarnings.get(it) ?? it.code)) };
}
