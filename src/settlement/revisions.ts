import { ESTIMATED } from '../series/generator.js';
import { chance, streamOf } from '../series/noise.js';
import type { Series } from '../series/series.js';
import { atHour, daySpan, dayStart } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { QUARTERS_PER_HOUR, intersect, quarterAt } from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';
import type { Books } from './books.js';
import { isMetered, meteringScheduleOf } from './metering-schedule.js';

// What is still wrong with a day's generated values under `revisions`. The shares and sizes are assumed.

export const TEMPORARY = 21;
const DAYS_WITH_GAP = 0.05;
const DAYS_WITH_ESTIMATE = 0.15;
const DAYS_WITH_WRONG_PRICE = 0.04;
const DRAWS_A_DAY = 8;

/** A stretch of metering that is not final yet. */
export interface MeteringError {
  span: Span;
  quality: typeof TEMPORARY | typeof ESTIMATED | 'missing';
  /** The share by which the whole stretch is off, and by which each quarter may be off besides. */
  bias: number;
  scatter: number;
}

/** Two to seven whole hours, which fit into the shortest day. */
function stretchOf(day: Day, start: number, length: number): Span {
  const from = dayStart(day) + QUARTERS_PER_HOUR * Math.floor(17 * start);
  return { from, to: from + QUARTERS_PER_HOUR * (2 + Math.floor(6 * length)) };
}

/** How the metering of one series is revised. Any other series has no errors and no gaps. */
export class Revisions {
  readonly #stream: number | undefined;

  constructor(
    private readonly books: Books,
    private readonly series: Series,
  ) {
    if (books.realism.has('revisions') && isMetered(series))
      this.#stream = streamOf(books.seed, `revision/${series.key}`);
  }

  /** The hours that the first version of a day lacks, if any, and when they come. */
  gapOn(day: Day): { span: Span; until: Quarter } | undefined {
    if (this.#stream === undefined || this.#draw(day, 1) >= DAYS_WITH_GAP) return undefined;
    const schedule = meteringScheduleOf(this.books, this.series, day);
    return schedule && { span: this.#stretch(day), until: schedule.corrected };
  }

  /** The errors of a day at the moment of the books. A later one lies over an earlier one. */
  errorsOn(day: Day): MeteringError[] {
    const now = quarterAt(this.books.now);
    const schedule = this.#stream !== undefined && meteringScheduleOf(this.books, this.series, day);
    if (!schedule || schedule.final <= now) return [];
    const isFirst = now < schedule.corrected;
    const size = isFirst ? 1 : 0.25;
    const error = (
      span: Span,
      quality: MeteringError['quality'],
      most: number,
      which: number,
    ): MeteringError => ({
      span,
      quality,
      bias: most * size * (2 * this.#draw(day, which) - 1),
      scatter: 0.02 * size,
    });
    const temporary = error(daySpan(day), TEMPORARY, 0.04, 0);
    const fault = this.#draw(day, 1);
    if (fault >= DAYS_WITH_GAP + DAYS_WITH_ESTIMATE) return [temporary];
    // The first correction fills a gap with an estimate.
    const quality = isFirst && fault < DAYS_WITH_GAP ? 'missing' : ESTIMATED;
    return [temporary, error(this.#stretch(day), quality, 0.2, 4)];
  }

  /** Writes the values of an error into `values`. Both arrays cover `span`. */
  apply(error: MeteringError, final: Float64Array, values: Float64Array, span: Span): void {
    const { from, to } = intersect(error.span, span);
    const stream = this.#stream ?? 0;
    const { scatter } = error;
    const least = error.quality === 'missing' ? NaN : 1 + error.bias - scatter;
    for (let quarter = from, i = from - span.from; quarter < to; quarter++, i++)
      values[i] = Math.floor(final[i] * (least + 2 * scatter * chance(stream, quarter)) + 0.5);
  }

  #stretch(day: Day): Span {
    return stretchOf(day, this.#draw(day, 2), this.#draw(day, 3));
  }

  #draw(day: Day, which: number): number {
    return chance(this.#stream ?? 0, DRAWS_A_DAY * day + which);
  }
}

/** Hours in which a TSO's regulation prices lie `factor` times as far from the spot price as they should. */
export function priceError(books: Books, mba: string, day: Day): { span: Span; factor: number } | undefined {
  if (!books.realism.has('revisions')) return undefined;
  const stream = streamOf(books.seed, `price correction/${books.generating.get('mbas', mba)?.country}`);
  const draw = (which: number): number => chance(stream, DRAWS_A_DAY * day + which);
  if (draw(0) >= DAYS_WITH_WRONG_PRICE) return undefined;
  const corrected = atHour(day + 3 + Math.floor(8 * draw(1)), 14);
  if (corrected <= quarterAt(books.now)) return undefined;
  return { span: stretchOf(day, draw(2), draw(3)), factor: draw(4) < 0.5 ? 0.4 : 2.5 };
}
