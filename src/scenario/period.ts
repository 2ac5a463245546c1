import { dayAt, daySpan } from '../time/cet.js';
import { parseInstant, parseInterval } from '../time/iso.js';
import { QUARTER_MS, quarterAt } from '../time/span.js';
import type { Span } from '../time/span.js';

/** A day such as `2025-10-26`, or `start/end` with dates or times. */
export function parsePeriod(text: string): Span | undefined {
  const day = /^[\d-]{10}$/.test(text) ? parseInstant(text) : undefined;
  if (day !== undefined) return daySpan(dayAt(day));
  const interval = parseInterval(text, parseInstant);
  return interval && { from: quarterAt(interval[0]), to: Math.ceil(interval[1] / QUARTER_MS) };
}
