import type { ReadPeriod, ReadSeries } from '../../documents/model.js';
import { listOf, quote } from '../../text/suggest.js';
import { offsetAt } from '../../time/cet.js';
import { FIRST_YEAR, LAST_YEAR, parseInterval } from '../../time/iso.js';
import { QUARTER_MS, quarterAt } from '../../time/span.js';
import type { Review } from './review.js';
import { isCancelled, textOf } from './table.js';
import type { Table } from './table.js';

export type Interval = [start: number, end: number];

const MINUTE_MS = 60_000;
const MINUTES: Record<string, number> = {
  PT1M: 1,
  PT15M: 15,
  PT30M: 30,
  PT60M: 60,
  P1D: 1440,
  P7D: 7 * 1440,
};

export function intervalOf(name: string, text: string, offset: number, review: Review): Interval | undefined {
  const interval = parseInterval(text);
  if (!interval) {
    const rule = `It must be in UTC, end after it starts, and lie in the years ${FIRST_YEAR} to ${LAST_YEAR}.`;
    review.object('interval', `${name} is ${quote(text)}. ${rule}`, offset);
  }
  return interval;
}

/** How many positions an interval has, or NaN unless that is whole. Days may follow the clock changes. */
function countOf([start, end]: Interval, resolution: string): number {
  const step = MINUTES[resolution] * MINUTE_MS;
  const shift = resolution.endsWith('D') ? offsetAt(quarterAt(end)) - offsetAt(quarterAt(start)) : 0;
  const counts = [end - start, end - start + shift * QUARTER_MS].map((length) => length / step);
  return counts.find((count) => count > 0 && Number.isInteger(count)) ?? NaN;
}

/** With curve type A01 every position has a point. With A03 a point holds until the next. */
function checkPositions(period: ReadPeriod, count: number, isVariable: boolean, review: Review): void {
  const { positions, offsets, interval, resolution } = period;
  const range = `${interval} at ${resolution} has the positions 1 to ${count}.`;
  const seen = new Set<number>();
  for (const [index, position] of positions.entries()) {
    if (position < 1 || position > count)
      return review.object(
        'position',
        `position ${position} is outside the Period. ${range}`,
        offsets[index],
      );
    if (seen.has(position))
      return review.object('position', `position ${position} occurs twice.`, offsets[index]);
    if (position < positions[index - 1])
      review.doubt('position-order', `position ${position} comes after a higher one.`, offsets[index]);
    seen.add(position);
  }
  let missing = 1;
  while (seen.has(missing)) missing++;
  if (missing > (isVariable ? 1 : count)) return;
  const rule = isVariable
    ? 'With curveType A03 a Period starts at 1.'
    : `${range} Fixed blocks need them all.`;
  review.object('position', `position ${missing} is missing. ${rule}`, period.offset);
}

function checkPeriod(
  period: ReadPeriod,
  interval: Interval,
  series: ReadSeries,
  table: Table,
  review: Review,
): void {
  const { resolution, offset } = period;
  if (!table.resolutions.includes(resolution)) {
    const rule = `It must be ${listOf(table.resolutions)} (article ${table.article}).`;
    return review.object('resolution', `resolution is ${quote(resolution)}. ${rule}`, offset);
  }
  const count = countOf(interval, resolution);
  if (Number.isNaN(count))
    return review.object(
      'resolution',
      `timeInterval ${period.interval} is not whole steps of the resolution ${resolution}.`,
      offset,
    );
  if (interval[0] % (Math.min(MINUTES[resolution], 60) * MINUTE_MS))
    review.doubt(
      'odd-start',
      `timeInterval ${period.interval} does not start on a step of ${resolution}.`,
      offset,
    );
  checkPositions(period, count, textOf(series, 'curveType') === 'A03', review);
}

/** `whole` is the document's own interval. */
export function checkTablePeriods(
  series: ReadSeries,
  table: Table,
  whole: Interval | undefined,
  review: Review,
): void {
  if (series.periods.length === 0 && !isCancelled(series))
    review.object('missing', 'Period is missing. Only a cancelled series can do without.', series.offset);
  const dated: [Interval, ReadPeriod][] = [];
  for (const period of series.periods) {
    const interval = intervalOf('timeInterval', period.interval, period.offset, review);
    if (!interval) continue;
    dated.push([interval, period]);
    if (whole && (interval[0] < whole[0] || interval[1] > whole[1]))
      review.object(
        'interval',
        `timeInterval ${period.interval} is not within the document's interval.`,
        period.offset,
      );
    checkPeriod(period, interval, series, table, review);
  }
  dated.sort(([a], [b]) => a[0] - b[0]);
  const [, overlap] = dated.find(([[start]], index) => index > 0 && start < dated[index - 1][0][1]) ?? [];
  if (overlap)
    review.object(
      'interval',
      `timeInterval ${overlap.interval} overlaps another Period of the series.`,
      overlap.offset,
    );
}
