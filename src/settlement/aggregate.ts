import { round } from '../series/quantity.js';
import { Breather } from '../time/breather.js';
import { DAY } from '../time/cet.js';
import { GRIDS, countPeriods, expand } from '../time/resolution.js';
import type { Resolution } from '../time/resolution.js';
import { hull, intersect, isEmpty, union } from '../time/span.js';
import type { Span } from '../time/span.js';
import type { Books } from './books.js';
import { Ledger } from './ledger.js';

/** A long period is worked through in pieces, which bounds memory and lets other requests in. */
const PIECE = 32 * DAY;

/** One number for each position. */
export interface Measure {
  read(ledger: Ledger): ArrayLike<number>;
  /** `surplus` and `deficit` sum the positive and the negative values, and give both as positive. */
  combine: 'sum' | 'surplus' | 'deficit' | 'mean';
}

export interface Period {
  span: Span;
  /** One array for each measure, with a number for each position. */
  columns: Float64Array[];
}

/** The measures of one series, over the sorted spans in which it may be shown. */
export interface Reading {
  measures: readonly Measure[];
  spans: readonly Span[];
}

/** A gap in the data starts a new Period, unless the resolution's whole periods close it. */
export function periodSpans(spans: readonly Span[], resolution: Resolution): Span[] {
  return union(spans.map((span) => expand(span, resolution)));
}

export function countPositions(spans: readonly Span[], resolution: Resolution): number {
  return periodSpans(spans, resolution).reduce((count, span) => count + countPeriods(span, resolution), 0);
}

function accumulate(
  values: ArrayLike<number>,
  from: number,
  to: number,
  combine: Measure['combine'],
): number {
  let total = 0;
  if (combine === 'surplus') for (let i = from; i < to; i++) total += values[i] > 0 ? values[i] : 0;
  else if (combine === 'deficit') for (let i = from; i < to; i++) total -= values[i] < 0 ? values[i] : 0;
  else for (let i = from; i < to; i++) total += values[i] || 0;
  return total;
}

/** The totals of one series while they are being added up. */
class Tally {
  readonly periods: (Period & { first: number; counts: Uint16Array })[];
  #nextSpan = 0;
  #period = 0;

  constructor(
    private readonly reading: Reading,
    private readonly resolution: Resolution,
  ) {
    this.periods = periodSpans(reading.spans, resolution).map((span) => {
      const length = countPeriods(span, resolution);
      const columns = reading.measures.map(() => new Float64Array(length));
      return { span, columns, first: GRIDS[resolution].periodOf(span.from), counts: new Uint16Array(length) };
    });
  }

  /** Adds the next piece of time. */
  add(ledger: Ledger): void {
    const { spans, measures } = this.reading;
    const grid = GRIDS[this.resolution];
    const offset = ledger.span.from;
    let sources: ArrayLike<number>[] | undefined;
    for (; this.#nextSpan < spans.length; this.#nextSpan++) {
      const part = intersect(spans[this.#nextSpan], ledger.span);
      if (isEmpty(part)) return;
      sources ??= measures.map((measure) => measure.read(ledger));
      while (this.periods[this.#period].span.to <= part.from) this.#period++;
      const { columns, counts, first } = this.periods[this.#period];
      for (let from = part.from, position = grid.periodOf(from); from < part.to; position++) {
        const to = Math.min(part.to, grid.startOf(position + 1));
        for (let m = 0; m < measures.length; m++) {
          columns[m][position - first] += accumulate(
            sources[m],
            from - offset,
            to - offset,
            measures[m].combine,
          );
        }
        counts[position - first] += to - from;
        from = to;
      }
      if (spans[this.#nextSpan].to > ledger.span.to) return;
    }
  }

  finish(): Period[] {
    for (const { columns, counts } of this.periods) {
      for (const column of columns.filter((_, m) => this.reading.measures[m].combine === 'mean')) {
        for (let i = 0; i < column.length; i++) column[i] = round(column[i] / counts[i]);
      }
    }
    return this.periods;
  }
}

/** The Periods of each reading at a resolution. */
export async function aggregate(
  books: Books,
  readings: readonly Reading[],
  resolution: Resolution,
): Promise<Period[][]> {
  const tallies = readings.map((reading) => new Tally(reading, resolution));
  const whole = hull(readings.map(({ spans }) => hull(spans)));
  const breather = new Breather();
  for (let from = whole.from; from < whole.to;) {
    const ledger = new Ledger(books, { from, to: Math.min(whole.to, from + PIECE) });
    for (const tally of tallies) {
      tally.add(ledger);
      if (breather.due) await breather.take();
    }
    from = ledger.span.to;
  }
  return tallies.map((tally) => tally.finish());
}
