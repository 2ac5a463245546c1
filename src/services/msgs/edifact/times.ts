import { DateTime, FixedOffsetZone } from 'luxon';
import { find } from '../../../documents/edifact/interchange.js';
import type { EdifactMessage } from '../../../documents/edifact/interchange.js';
import { valueOf } from '../../../documents/edifact/syntax.js';
import type { Segment } from '../../../documents/edifact/syntax.js';
import { quote } from '../../../text/suggest.js';
import { FIRST_YEAR, LAST_YEAR, parseInstant } from '../../../time/iso.js';
import { QUARTER_MS, quarterAt } from '../../../time/span.js';
import type { Quarter } from '../../../time/span.js';
import { EdifactProblem, UNPROCESSABLE, WRONG, attempt } from './problem.js';

/** By DTM's value and format code. */
const RESOLUTIONS = new Map([
  ['15:806', 'PT15M'],
  ['60:806', 'PT1H'],
  ['1:805', 'PT1H'],
  ['1:804', 'P1D'],
  ['1:802', 'P1M'],
]);
const QUARTERS: Record<string, number> = { PT15M: 1, PT1H: 4, P1D: 96 };

const contentOf = (segment: Segment): string => segment.elements[0].slice(1).join(':');

function wrong(segment: Segment, wanted: string): EdifactProblem {
  return new EdifactProblem(
    WRONG,
    `DTM+${valueOf(segment, 0)} has ${quote(contentOf(segment))}. Use ${wanted}.`,
    segment,
  );
}

/** Minutes ahead of UTC. All times of a message have this one offset, also across a clock change. */
export function readOffset(segment: Segment): number {
  const [, sign, hours, minutes] = /^([+-])(0\d|1[0-4])(00|15|30|45):406$/.exec(contentOf(segment)) ?? [];
  if (!sign) throw wrong(segment, 'an offset such as ?+0100:406, with the release character before its plus');
  return Number(`${sign}1`) * (60 * Number(hours) + Number(minutes));
}

function instantOf(digits: string, offset: number): number {
  const iso = digits.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3T$4:$5Z');
  return (parseInstant(iso) ?? NaN) - offset * 60_000;
}

export function checkTime(segment: Segment): void {
  const [, digits = ''] = /^(\d{12}):203$/.exec(contentOf(segment)) ?? [];
  if (Number.isNaN(instantOf(digits, 0))) throw wrong(segment, 'a time as CCYYMMDDHHMM:203');
}

export function readResolution(segment: Segment): string {
  const resolution = RESOLUTIONS.get(contentOf(segment));
  if (!resolution)
    throw wrong(segment, '15:806 or 60:806 for minutes, 1:804 for a day, or 1:802 for a month');
  return resolution;
}

function endsOf(segment: Segment, offset: number): number[] {
  const [, ...ends] = /^(\d{12})(\d{12}):719$/.exec(contentOf(segment)) ?? ['', '', ''];
  return ends.map((digits) => instantOf(digits, offset));
}

/** The first start and the last end among a message's periods, as far as they can be read. */
export function extentOf(message: EdifactMessage): number[] | undefined {
  const zone = find(message, 'DTM', '735');
  const offset = zone && attempt(() => readOffset(zone));
  if (typeof offset !== 'number') return undefined;
  const periods = message.transactions.flatMap((transaction) => find(transaction, 'DTM', '324') ?? []);
  const ends = periods.flatMap((period) => endsOf(period, offset)).filter(Number.isFinite);
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined;
}

/** Where each of `count` observations starts, and where the last one ends. */
export function readEdges(segment: Segment, offset: number, resolution: string, count: number): Quarter[] {
  const [start, end] = endsOf(segment, offset);
  if (Number.isNaN(start + end))
    throw wrong(
      segment,
      `a start and an end as CCYYMMDDHHMMCCYYMMDDHHMM:719, from ${FIRST_YEAR} to ${LAST_YEAR}`,
    );
  if (end <= start)
    throw new EdifactProblem(UNPROCESSABLE.period, 'The period does not end after its start.', segment);

  const [first, last] = [start, end].map((ms) =>
    DateTime.fromMillis(ms, { zone: FixedOffsetZone.instance(offset), locale: 'en' }),
  );
  const step = QUARTERS[resolution];
  const length = step
    ? (end - start) / QUARTER_MS / step
    : 12 * (last.year - first.year) + last.month - first.month;
  const isMonthStart = (time: DateTime): boolean => time.day === 1 && time.hour === 0 && time.minute === 0;
  const isWhole = step
    ? start % (Math.min(step, 4) * QUARTER_MS) === 0 && Number.isInteger(length)
    : isMonthStart(first) && isMonthStart(last);
  if (!isWhole)
    throw new EdifactProblem(
      UNPROCESSABLE.period,
      `The period does not consist of whole steps of ${resolution}.`,
      segment,
    );
  if (length !== count) {
    const text = `The period has ${length} steps of ${resolution}, and the transaction has ${count} observations.`;
    throw new EdifactProblem(UNPROCESSABLE.count, text, segment);
  }
  return Array.from({ length: count + 1 }, (_, index) =>
    step ? quarterAt(start) + index * step : quarterAt(first.plus({ months: index }).toMillis()),
  );
}
