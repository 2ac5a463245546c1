import { dayAt, dayStart } from '../time/cet.js';
import { formatSpan } from '../time/iso.js';
import type { Span } from '../time/span.js';
import { LAST_REPORTING_DAY } from './books.js';
import { finalResultsAt } from './gates.js';

/** What a request asked for, what its answer's values cover, and the moment of the books that they come from. */
export interface Answered {
  asked: Span;
  span: Span;
  now: number;
}

/** Whether the values of an answer can still change. `finalPeriod` is the part of what was asked for that cannot. */
export function dataStatusOf({ asked, span, now }: Answered): {
  dataStatus: 'preliminary' | 'final';
  finalPeriod?: string;
} {
  let firstOpenDay = dayAt(now) - LAST_REPORTING_DAY;
  while (finalResultsAt(firstOpenDay - 1) > now) firstOpenDay--;
  const open = dayStart(firstOpenDay);
  const dataStatus = span.to <= open ? 'final' : 'preliminary';
  if (asked.from >= open) return { dataStatus };
  return { dataStatus, finalPeriod: formatSpan({ from: asked.from, to: Math.min(asked.to, open) }) };
}
