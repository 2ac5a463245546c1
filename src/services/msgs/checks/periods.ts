import type { ReadPeriod, ReadSeries } from '../../../documents/model.js';
import { quote } from '../../../text/suggest.js';
import { QUARTER_ISP } from '../../../market/milestones.js';
import { QUARTERS_PER_DAY } from '../../../time/cet.js';
import { FIRST_YEAR, LAST_YEAR, formatQuarter, formatSpan, parseInterval } from '../../../time/iso.js';
import { parseResolution } from '../../../time/resolution.js';
import { QUARTERS_PER_HOUR, QUARTER_MS, contains, lengthOf } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { reject } from './rejection.js';

/** A curve whose points hold until the next one could make a few bytes stand for decades. */
const MAX_CURVE_DAYS = 32;
const GO_LIVE = `the 15-minute go-live at ${formatQuarter(QUARTER_ISP)}`;

/** A Period whose points fit its interval. */
export interface CheckedPeriod {
  read: ReadPeriod;
  span: Span;
  /** Quarters for each position. */
  step: number;
  /** The point that gives each position its value. */
  points: Int32Array;
}

export function spanOfInterval(text: string, offset: number): Span {
  const interval = parseInterval(text);
  if (!interval) {
    reject(
      'interval',
      `The interval ${quote(text)} must be in UTC, end after it starts, and lie in the years ${FIRST_YEAR} to ${LAST_YEAR}.`,
      offset,
    );
  }
  const [from, to] = interval.map((ms) => ms / QUARTER_MS);
  if (!Number.isInteger(from) || !Number.isInteger(to))
    reject('interval', `The interval ${text} must start and end on a quarter hour.`, offset);
  return { from, to };
}

function stepOf({ resolution: text, offset }: ReadPeriod, span: Span): number {
  const resolution = parseResolution(text);
  if (resolution !== 'PT15M' && resolution !== 'PT1H')
    reject('resolution', `The resolution is ${quote(text)}. It must be PT15M or PT1H.`, offset);
  if (span.from < QUARTER_ISP && span.to > QUARTER_ISP)
    reject('interval', `The interval spans ${GO_LIVE}. Report each side in a message of its own.`, offset);
  if (resolution === 'PT15M' && span.from < QUARTER_ISP)
    reject('resolution', `Before ${GO_LIVE}, the resolution must be PT1H.`, offset);
  if (resolution === 'PT1H' && (span.from % QUARTERS_PER_HOUR || span.to % QUARTERS_PER_HOUR))
    reject('resolution', `With PT1H, the interval ${formatSpan(span)} must be whole hours.`, offset);
  return resolution === 'PT1H' ? QUARTERS_PER_HOUR : 1;
}

function describePositions(span: Span, resolution: string, count: number): string {
  const hours = lengthOf(span) / QUARTERS_PER_HOUR;
  const clockChange = hours === 23 || hours === 25 ? `, as a day with a clock change has ${hours} hours` : '';
  return `${formatSpan(span)} at ${resolution} has the positions 1 to ${count}${clockChange}`;
}

function pointsOf(
  { positions, offsets, offset, resolution }: ReadPeriod,
  span: Span,
  step: number,
  isCurve: boolean,
): Int32Array {
  const count = lengthOf(span) / step;
  const needs = (): string => describePositions(span, resolution, count);
  if (isCurve && lengthOf(span) > MAX_CURVE_DAYS * QUARTERS_PER_DAY)
    reject('interval', `With curve type A03, a period may cover at most ${MAX_CURVE_DAYS} days.`, offset);
  if (!isCurve && positions.length !== count)
    reject('position', `${needs()}. The period has ${positions.length}.`, offset);
  const points = new Int32Array(count).fill(-1);
  for (let index = 0; index < positions.length; index++) {
    const position = positions[index];
    if (position < 1 || position > count)
      reject('position', `${needs()}. Position ${position} is outside them.`, offsets[index]);
    if (points[position - 1] >= 0) reject('position', `Position ${position} is there twice.`, offsets[index]);
    points[position - 1] = index;
  }
  if (points[0] < 0) reject('position', 'Position 1 is missing.', offset);
  for (let index = 1; index < count; index++) if (points[index] < 0) points[index] = points[index - 1];
  return points;
}

/** `whole` is the document's own interval, where its format has one. */
export function checkPeriods(series: ReadSeries, whole: Span | undefined): CheckedPeriod[] {
  if (series.periods.length === 0) reject('missing', 'The series has no Period.', series.offset);
  return series.periods.map((read) => {
    const span = spanOfInterval(read.interval, read.offset);
    if (whole && !contains(whole, span))
      reject(
        'interval',
        `The period ${formatSpan(span)} is not within the document's ${formatSpan(whole)}.`,
        read.offset,
      );
    const step = stepOf(read, span);
    return { read, span, step, points: pointsOf(read, span, step, series.values.curveType?.text === 'A03') };
  });
}
