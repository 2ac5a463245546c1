import { DateTime, Duration } from 'luxon';
import { CALENDAR } from './cet.js';

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** Far beyond any use, and well within what a date can hold. */
const MAX_MS = 10_000 * 365 * UNITS.d;

/** `200ms`, `5s`, `2h` or an ISO 8601 duration such as `P2D`. It is never negative, nor endless. */
function readDuration(text: string): Duration | undefined {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d)$/.exec(text) ?? [];
  if (unit) {
    const ms = Math.round(Number(amount) * UNITS[unit]);
    return ms <= MAX_MS ? Duration.fromMillis(ms, CALENDAR) : undefined;
  }
  const duration = Duration.fromISO(text, CALENDAR);
  const isSound = duration.isValid && /\d/.test(text) && !text.includes('-');
  return isSound && duration.toMillis() <= MAX_MS ? duration : undefined;
}

export const DURATION_HINT = 'a duration such as 200ms, 5s, 2h or P2D';

/** A duration in milliseconds. */
export function parseDuration(text: string): number | undefined {
  return readDuration(text)?.toMillis();
}

/** Adds in UTC: a day is 24 hours, and months and years follow the calendar. */
export function addDuration(ms: number, text: string): number | undefined {
  const duration = readDuration(text);
  return duration && DateTime.fromMillis(ms, CALENDAR).plus(duration).toMillis();
}
