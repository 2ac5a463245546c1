import { ESTIMATED } from '../series/generator.js';
import { isGenerated } from '../series/kinds.js';
import { chance, streamOf } from '../series/noise.js';
import type { Series } from '../series/series.js';
import { atHour, dayStart } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { QUARTERS_PER_HOUR, quarterAt } from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';
import type { Books } from './books.js';
import { meteringScheduleOf } from './metering-schedule.js';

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
  /** When the next version comes. */
  until: Quarter;
}

/** Two to seven whole hours, which fit into the shortest day. */
function stretchOf(day: Day, start: number, length: number): Span {
  const from = dayStart(day) + QUARTERS_PER_HOUR * Math.floor(17 * start);
  return { from, to: from + QUARTERS_PER_HOUR * (2 + Math.floor(6 * length)) };
}

export const revisionStream = ({ seed }: Books, { key }: Series): number => streamOf(seed, `revision/${key}`);

/** The errors in a day of a metered series at the moment of the books. A later one lies over an earlier one. */
export function meteringErrors(books: Books, series: Series, day: Day): MeteringError[] {
  const now = quarterAt(books.now);
  const schedule =
    books.realism.has('revisions') && isGenerated(series) && meteringScheduleOf(books, series, day);
  if (!schedule || schedule.final <= now) return [];
  const stream = revisionStream(books, series);
  const draw = (which: number): number => chance(stream, DRAWS_A_DAY * day + which);
  const isFirst = now < schedule.corrected;
  const [size, until] = isFirst ? [1, schedule.corrected] : [0.25, schedule.final];
  const scatter = 0.02 * size;
  const span = { from: dayStart(day), to: dayStart(day + 1) };
  const errors: MeteringError[] = [
    { span, quality: TEMPORARY, bias: 0.04 * size * (2 * draw(0) - 1), scatter, until },
  ];
  if (draw(1) < DAYS_WITH_GAP + DAYS_WITH_ESTIMATE) {
    errors.push({
      span: stretchOf(day, draw(2), draw(3)),
      // The first correction fills a gap with an estimate.
      quality: isFirst && draw(1) < DAYS_WITH_GAP ? 'missing' : ESTIMATED,
      bias: 0.2 * size * (2 * draw(4) - 1),
      scatter,
      until,
    });
  }
  return errors;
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
