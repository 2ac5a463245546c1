import { DAY_MS, QUARTERS_PER_DAY, dayOf, dayStart } from './cet.js';
import type { Day } from './cet.js';
import { QUARTERS_PER_HOUR } from './span.js';
import type { Quarter } from './span.js';

/** A way to cut time into days. */
export interface TimeZone {
  name: string;
  dayOf(quarter: Quarter): Day;
  dayStart(day: Day): Quarter;
}

export const CENTRAL_EUROPEAN: TimeZone = { name: 'CET/CEST', dayOf, dayStart };

/** Finland changes its clocks at the same instant as Central Europe, so it is always one hour ahead. */
export const EASTERN_EUROPEAN: TimeZone = {
  name: 'EET/EEST',
  dayOf: (quarter) => dayOf(quarter + QUARTERS_PER_HOUR),
  dayStart: (day) => dayStart(day) - QUARTERS_PER_HOUR,
};

/** Swedish Normal Time has no summer time. */
export const SWEDISH_NORMAL: TimeZone = {
  name: 'UTC+1',
  dayOf: (quarter) => Math.floor((quarter + QUARTERS_PER_HOUR) / QUARTERS_PER_DAY),
  dayStart: (day) => day * QUARTERS_PER_DAY - QUARTERS_PER_HOUR,
};

export const UTC: TimeZone = {
  name: 'UTC',
  dayOf: (quarter) => Math.floor(quarter / QUARTERS_PER_DAY),
  dayStart: (day) => day * QUARTERS_PER_DAY,
};

/** The first day of the month that is `months` after that of `day`. */
export function firstOfMonth(day: Day, months = 0): Day {
  const date = new Date(day * DAY_MS);
  return Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months) / DAY_MS;
}
