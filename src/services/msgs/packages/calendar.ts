import { atHour, dayAt, dayStart } from '../../../time/cet.js';
import type { Day } from '../../../time/cet.js';
import { startOf } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';

/** Assumed. The Handbook says only that packages go out daily. */
const HOUR = 13;
const DAYS_IN_PACKAGE = 14;

/** When a day's packages go out. */
export const packagesAt = (day: Day): number => startOf(atHour(day, HOUR));

/** The first day whose packages go out after `time`. */
export function packageDayAfter(time: number): Day {
  const day = dayAt(time);
  return packagesAt(day) > time ? day : day + 1;
}

/** What a day's packages cover: D-14 to D-1. */
export const spanOfPackages = (day: Day): Span => ({
  from: dayStart(day - DAYS_IN_PACKAGE),
  to: dayStart(day),
});
