import type { Path, Source } from '../../input/source.js';
import type { Entry, MarketFile } from '../../market/market-file.js';
import type { Market } from '../../market/market.js';
import { forecastOf, isClosing } from '../../series/forecast.js';
import { SERIES_KINDS, isGenerated } from '../../series/kinds.js';
import type { Profile } from '../../series/profiles.js';
import { portfoliosOf, termsOfBalance, termsOfMga } from '../../series/terms.js';
import type { Term } from '../../series/terms.js';
import type { Quarter, Span } from '../../time/span.js';
import { valueAt } from '../../time/timeline.js';
import type { Doubt } from '../doubt.js';

/** Roughly each profile's mean over a year. */
const MEANS: Record<Profile, number> = {
  load: 1,
  contract: 1,
  steady: 0.87,
  hydro: 0.47,
  thermal: 0.47,
  wind: 0.28,
  peak: 0.14,
  solar: 0.1,
};
/** Far out of balance is when the smaller side is less than this share of the larger, and they differ by 1 MW or more. */
const LEAST_SHARE = 0.5;

const inMw = (megawatts: number): string => `${Number(megawatts.toPrecision(2))} MW`;

/** What is wrong with a sum that should be near zero, and the entry that weighs most in it. */
function mismatchOf(
  market: Market,
  terms: readonly Term[],
  at: Quarter,
): { path: Path; words: string } | undefined {
  const isNow = ({ span }: { span: Span }): boolean => span.from <= at && at < span.to;
  const current = terms.filter(isNow);
  if (current.some((term) => isClosing(market, term))) return undefined;
  const parts = current.flatMap(({ series, sign }) => {
    if (!isGenerated(series)) return [];
    const forecast = forecastOf(market, series).filter(isNow);
    const megawatts = sign * forecast.reduce((sum, part) => sum + part.megawatts * MEANS[part.profile], 0);
    return { megawatts, path: [SERIES_KINDS[series.kind].source.generatedFrom, series.id] };
  });
  const [gets, gives] = [1, -1].map((side) =>
    parts.reduce((sum, it) => sum + Math.max(0, side * it.megawatts), 0),
  );
  if (Math.abs(gets - gives) < 1 || Math.min(gets, gives) >= LEAST_SHARE * Math.max(gets, gives))
    return undefined;
  const side = Math.sign(gets - gives);
  const { path } = parts.reduce((most, it) => (side * it.megawatts > side * most.megawatts ? it : most));
  return { path, words: `about ${inMw(gets)} come in and ${inMw(gives)} go out` };
}

/** Grid areas and BRPs whose imbalance at `at` is most of their volume. `base` is the market that the user built on. */
export function* doubtsOfBalance(
  market: Market,
  source: Source,
  base: () => MarketFile,
  at: Quarter,
): Iterable<Doubt> {
  const closerInBase =
    (section: 'exchanges' | 'pxTrades', fits: (entry: Entry) => boolean) => (): Path | undefined => {
      const found = Object.entries(base()[section] ?? {}).find(
        ([, it]) => it.averageMw === undefined && fits(it),
      );
      return found && [section, found[0]];
    };
  const code = 'out-of-balance';

  for (const mga of market.all('mgas')) {
    // Without a retailer for it, a grid area has no imbalance.
    if (!valueAt(mga.imbalanceRetailer, at)) continue;
    const mismatch = mismatchOf(market, termsOfMga(market, mga), at);
    if (!mismatch) continue;
    const message = `leaves the grid area ${mga.id} far out of balance: ${mismatch.words}. Under exchanges, add { inMga: ${mga.id}, outMga: MGA } without averageMw, and the mock sets it to what the area needs.`;
    yield {
      code,
      source,
      path: mismatch.path,
      message,
      cause: closerInBase('exchanges', ({ inMga }) => inMga === mga.id),
    };
  }

  for (const { brp, mba } of portfoliosOf(market)) {
    const mismatch = mismatchOf(market, termsOfBalance(market, brp.id, mba.id, 'single'), at);
    if (!mismatch) continue;
    const message = `leaves ${brp.id} far out of balance in ${mba.id}: ${mismatch.words}, and the rest is settled as imbalance. Under pxTrades, add { mba: ${mba.id}, party: ${brp.id} } without averageMw, and the mock trades the difference.`;
    const cause = closerInBase('pxTrades', (it) => it.mba === mba.id && it.party === brp.id);
    yield { code, source, path: mismatch.path, message, cause };
  }
}
