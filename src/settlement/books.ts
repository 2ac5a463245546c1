import type { Market } from '../market/market.js';
import type { Pins } from '../series/pins.js';
import type { Realism } from '../series/realism.js';
import type { ReportedValues } from '../series/reported.js';
import { dayAt, dayStart } from '../time/cet.js';
import { intersect, isEmpty, quarterAt, since } from '../time/span.js';
import type { Span } from '../time/span.js';

/** The two ways in which a BRP can be out of balance. */
export type Deviation = 'surplus' | 'deficit';

/** Everything that the value of a series depends on. */
export interface Books {
  seed: number;
  market: Market;
  /** The market that generated values follow. */
  generating: Market;
  reported: ReportedValues;
  pins: Pins;
  /** What the sales prices, B24 and Z74, apply to. The purchase prices apply to the other. */
  salesPrice: Deviation;
  realism: Realism;
  /** Totals of whole months. They are dropped when anything above changes. */
  totals: Map<string, number>;
  /** The moment at which the books are read. `publication` and `revisions` make values depend on it. */
  now: number;
}

/** The last gate for a day's values closes on this day after it. */
export const LAST_REPORTING_DAY = 13;
const NOTHING: Span = { from: 0, to: 0 };

/** Whether generated values depend on the moment of the books. */
export const followsClock = ({ realism }: Books): boolean =>
  realism.has('publication') || realism.has('revisions');

/** The part of `span` in which generated values may still appear or change. It may be empty. */
export const unsettledPart = (books: Books, span: Span): Span =>
  followsClock(books) ? intersect(span, since(dayStart(dayAt(books.now) - LAST_REPORTING_DAY))) : NOTHING;

/** For the key of anything that is kept about `span`. Values change only as a quarter of an hour begins. */
export const stateOf = (books: Books, span: Span): string =>
  isEmpty(unsettledPart(books, span)) ? 'final' : String(quarterAt(books.now));

/** The same books once everything has arrived and been corrected. */
export const finalBooks = (books: Books): Books => ({
  ...books,
  realism: new Set([...books.realism].filter((name) => name === 'history')),
});
