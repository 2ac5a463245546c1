import { dayAt, dayStart } from '../time/cet.js';
import { formatQuarter } from '../time/iso.js';
import type { Span } from '../time/span.js';
import { LAST_REPORTING_DAY } from './books.js';
import { finalResultsAt } from './gates.js';

/** Whether the values of a span can still change. `finalUntil` is given if only those of its later days can. */
export function dataStatusOf(
  span: Span,
  now: number,
): { dataStatus: 'preliminary' | 'final'; finalUntil?: string } {
  let firstOpenDay = dayAt(now) - LAST_REPORTING_DAY;
  while (finalResultsAt(firstOpenDay - 1) > now) firstOpenDay--;
  const open = dayStart(firstOpenDay);
  if (span.to <= open) return { dataStatus: 'final' };
  return { dataStatus: 'preliminary', ...(span.from < open && { finalUntil: formatQuarter(open) }) };
}
