import { round } from '../series/quantity.js';
import { zeros } from '../series/zeros.js';
import { TimeSlice } from '../time/time-slice.js';
import { QUARTERS_PER_DAY } from '../time/cet.js';
import { GRIDS, countPeriods, expand } from '../time/resolution.js';
import type { Resolution } from '../time/resolution.js';
import { clip, hull, intersect, isEmpty, union } from '../time/span.js';
import type { Span } from '../time/span.js';
import { stateOf } from './books.js';
import type { Books } from './books.js';
import { Ledger } from './ledger.js';

/** A long period is worked through in pieces, which bounds memory and lets other requests in. */
const PIECE = 32 * QUARTERS_PER_DAY;
const MAX_TOTALS = 20_000;

/** One number for each position. */
export interface Measure {
  read(ledger: Ledger): ArrayLike<number>;
  /** Names what is read. With it, the total of a month is worked out once, as eSett would store it. */
  key?: string;
  /** Where there is no number yet. A position that touches any of it is NaN. */
  withheld?: (ledger: Ledger) => Span[];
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

/** A missing value becomes 0. `shift` is what an index gains in `column`. */
function copyValues(
  values: ArrayLike<number>,
  from: number,
  to: number,
  column: Float64Array,
  shift: number,
): void {
  for (let i = from; i < to; i++) column[i + shift] = values[i] || 0;
}

const isByMonth = (resolution: Resolution): boolean => resolution === 'P1M' || resolution === 'P1Y';

function monthTotal(ledger: Ledger, measure: Measure, { from, to }: Span): number {
  const { totals } = ledger.books;
  const key = `${measure.key} ${from} ${to} ${stateOf(ledger.books, { from, to })}`;
  const total =
    totals.get(key) ??
    accumulate(measure.read(ledger), from - ledger.span.from, to - ledger.span.from, measure.combine);
  if (totals.size >= MAX_TOTALS) totals.clear();
  if (measure.key) totals.set(key, total);
  return total;
}

/** The totals of one series while they are being added up. */
class Tally {
  readonly periods: (Period & { first: number; counts?: Uint16Array })[];
  #nextSpan = 0;
  #period = 0;

  constructor(
    private readonly reading: Reading,
    private readonly resolution: Resolution,
  ) {
    const hasMean = resolution !== 'PT15M' && reading.measures.some(({ combine }) => combine === 'mean');
    this.periods = periodSpans(reading.spans, resolution).map((span) => {
      const length = countPeriods(span, resolution);
      const columns = reading.measures.map(() => zeros(length));
      return {
        span,
        columns,
        first: GRIDS[resolution].periodOf(span.from),
        counts: hasMean ? new Uint16Array(length) : undefined,
      };
    });
  }

  /** Adds the next piece of time. */
  add(ledger: Ledger): void {
    const { spans, measures } = this.reading;
    const sources: ArrayLike<number>[] = [];
    const read = (m: number): ArrayLike<number> => (sources[m] ??= measures[m].read(ledger));
    for (; this.#nextSpan < spans.length; this.#nextSpan++) {
      const part = intersect(spans[this.#nextSpan], ledger.span);
      if (isEmpty(part)) return;
      while (this.periods[this.#period].span.to <= part.from) this.#period++;
      this.#addPart(ledger, part, read);
      if (spans[this.#nextSpan].to > ledger.span.to) return;
    }
  }

  #addPart(ledger: Ledger, part: Span, read: (measure: number) => ArrayLike<number>): void {
    const { resolution } = this;
    const grid = GRIDS[resolution];
    const { columns, counts, first } = this.periods[this.#period];
    const start = grid.periodOf(part.from);
    const offset = ledger.span.from;
    this.reading.measures.forEach((measure, m) => {
      const column = columns[m];
      if (isByMonth(resolution)) {
        column[start - first] += monthTotal(ledger, measure, part);
        return;
      }
      const values = read(m);
      if (resolution === 'PT15M' && (measure.combine === 'sum' || measure.combine === 'mean')) {
        copyValues(values, part.from - offset, part.to - offset, column, offset - first);
        return;
      }
      for (let from = part.from, position = start; from < part.to; position++) {
        const to = Math.min(part.to, grid.startOf(position + 1));
        column[position - first] += accumulate(values, from - offset, to - offset, measure.combine);
        from = to;
      }
    });
    this.reading.measures.forEach(({ withheld }, m) => {
      if (!withheld) return;
      for (const { from, to } of clip(withheld(ledger), part))
        columns[m].fill(NaN, grid.periodOf(from) - first, grid.periodOf(to - 1) + 1 - first);
    });
    for (let from = part.from, position = start; counts && from < part.to; position++) {
      const to = Math.min(part.to, grid.startOf(position + 1));
      counts[position - first] += to - from;
      from = to;
    }
  }

  finish(): Period[] {
    for (const { columns, counts } of this.periods) {
      if (!counts) continue;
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
  const timeSlice = new TimeSlice();
  for (let from = whole.from; from < whole.to;) {
    const end = isByMonth(resolution) ? expand({ from, to: from + 1 }, 'P1M').to : from + PIECE;
    const ledger = new Ledger(books, { from, to: Math.min(whole.to, end) });
    for (const tally of tallies) {
      tally.add(ledger);
      if (timeSlice.isOver) await timeSlice.yield();
    }
    from = ledger.span.to;
  }
  return tallies.map((tally) => tally.finish());
}
