import type { PxProcess } from '../codes/codes.js';
import { SPOT } from '../series/series.js';
import type { Series } from '../series/series.js';
import { atHour, dayOf } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { QUARTERS_PER_HOUR, quarterAt } from '../time/span.js';
import type { Quarter } from '../time/span.js';
import type { Books } from './books.js';
import { intermediateResultsAt } from './gates.js';
import { meteringScheduleOf } from './metering-schedule.js';

// When generated data appears under `publication`. docs/fidelity.md says which of these times have a source.

const at = (day: Day, hour: number, minute = 0): Quarter => atHour(day, hour) + minute / 15;
const hourOf = (quarter: Quarter): Quarter => quarter - (quarter % QUARTERS_PER_HOUR);

const dayAhead = (day: Day): Quarter => at(day - 1, 12, 45);
const northSeaLink = (day: Day): Quarter => at(day - 1, 11, 15);
/** Half an hour after each intraday auction closes. */
const AUCTION_RESULTS: Record<string, (day: Day) => Quarter> = {
  A14: (day) => at(day - 1, 15, 30),
  A15: (day) => at(day - 1, 22, 30),
  A16: (day) => at(day, 10, 30),
};
/** The share of an hour's continuous trades that is made this many hours before it starts. */
const CONTINUOUS_SHARES = [
  [8, 0.15],
  [4, 0.4],
  [2, 0.7],
  [1, 0.9],
  [0, 1],
];

/** From `at` on, `share` of a quarter's volume has been traded. */
export interface TradingStep {
  at: Quarter;
  share: number;
}

/** How the volume of a quarter builds up on the power exchange. The last step completes it. */
export function tradingSteps(process: PxProcess, quarter: Quarter): TradingStep[] {
  const day = dayOf(quarter);
  switch (process) {
    case 'A01':
      return [{ at: dayAhead(day), share: 1 }];
    case 'Z15':
      return [{ at: northSeaLink(day), share: 1 }];
    case 'A02':
      // The third auction sells only the second half of the day.
      return (quarter < atHour(day, 12) ? [0.6, 1] : [0.5, 0.8, 1]).map((share, index) => ({
        at: Object.values(AUCTION_RESULTS)[index](day),
        share,
      }));
    case 'A19':
      return CONTINUOUS_SHARES.map(([hours, share]) => ({
        at: hourOf(quarter) - hours * QUARTERS_PER_HOUR,
        share,
      }));
  }
}

export function pxProcessOf({ generating }: Books, series: Series): PxProcess | undefined {
  if (series.kind === 'pxFlow') return series.process;
  return series.kind === 'pxTrade' ? generating.get('pxTrades', series.id)?.processType : undefined;
}

function priceAt({ type, auction }: { type?: string; auction?: string }, quarter: Quarter): Quarter {
  const day = dayOf(quarter);
  if (auction) return AUCTION_RESULTS[auction](day);
  if (type === SPOT) return dayAhead(day);
  if (type === 'A06') return northSeaLink(day);
  // Regulation prices come continuously (Handbook 5.4.6.2). Whole hours keep an hourly mean from changing.
  return hourOf(quarter) + 2 * QUARTERS_PER_HOUR;
}

/** The quarter at whose start a generated value appears. Within a day, a later value never appears earlier. */
export function publishedAt(books: Books, series: Series, quarter: Quarter): Quarter {
  const day = dayOf(quarter);
  switch (series.kind) {
    case 'price':
      return priceAt(series, quarter);
    case 'afrrPrice':
      return priceAt({}, quarter);
    case 'pxTrade':
    case 'pxFlow':
      return tradingSteps(pxProcessOf(books, series) ?? 'A01', quarter)[0].at;
    case 'bilateralTrade':
      return at(day - 1, 14);
    // The TSO reports these on the day after delivery (Handbook 5.4.6.1 and 5.4.6.5).
    case 'plan':
    case 'activation':
    case 'capacity':
      return at(day + 1, 8);
    // What is not metered comes with the first preliminary settlement.
    default:
      return meteringScheduleOf(books, series, day)?.arrives ?? quarterAt(intermediateResultsAt(day));
  }
}
