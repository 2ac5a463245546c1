import { QUARTERS_PER_HOUR, QUARTER_MS, quarterAt } from './span.js';
import type { Quarter, Span } from './span.js';

/** A calendar day in CET/CEST, counted from 1970-01-01. */
export type Day = number;

export const QUARTERS_PER_DAY = 96;
export const DAY_MS = QUARTERS_PER_DAY * QUARTER_MS;

/** Dates here are already local, so luxon stays in UTC. A fixed locale keeps it from loading Intl's data. */
export const CALENDAR = { zone: 'utc', locale: 'en' };

const summers = new Map<number, Span>();

/** The EU's rule: 01:00 UTC on the month's last Sunday. A machine's own zone data could differ from another's. */
function clockChange(year: number, month: number): Quarter {
  const last = new Date('2000-01-01T01:00Z');
  last.setUTCFullYear(year, month - 1, 31);
  return quarterAt(last.getTime()) - last.getUTCDay() * QUARTERS_PER_DAY;
}

function summerOf(year: number): Span {
  let summer = summers.get(year);
  if (!summer) summers.set(year, (summer = { from: clockChange(year, 3), to: clockChange(year, 10) }));
  return summer;
}

/** How many quarters CET/CEST is ahead of UTC. */
export function offsetAt(quarter: Quarter): number {
  // No clock changes near New Year, so an average year finds the right one.
  const summer = summerOf(1970 + Math.floor(quarter / (365.2425 * QUARTERS_PER_DAY)));
  return quarter >= summer.from && quarter < summer.to ? 2 * QUARTERS_PER_HOUR : QUARTERS_PER_HOUR;
}

export const dayOf = (quarter: Quarter): Day => Math.floor((quarter + offsetAt(quarter)) / QUARTERS_PER_DAY);
export const dayAt = (ms: number): Day => dayOf(quarterAt(ms));

/** The quarter that starts at a whole hour of local time. */
export function atHour(day: Day, hour: number): Quarter {
  const local = day * QUARTERS_PER_DAY + hour * QUARTERS_PER_HOUR;
  return local - offsetAt(local - QUARTERS_PER_HOUR);
}

export const dayStart = (day: Day): Quarter => atHour(day, 0);
export const daySpan = (day: Day): Span => ({ from: dayStart(day), to: dayStart(day + 1) });

/** 0 is Monday. */
export const weekdayOf = (day: Day): number => (day + 3) % 7;

const MAX_KEPT_DATES = 4000;
const dates = new Map<Day, string>();

/** `2025-10-01`. It is kept, since every answer writes several and `toISOString` is slow. */
export function dateOf(day: Day): string {
  let date = dates.get(day);
  if (date === undefined) {
    if (dates.size >= MAX_KEPT_DATES) dates.clear();
    dates.set(day, (date = new Date(day * DAY_MS).toISOString().slice(0, 10)));
  }
  return date;
}

/** 00:00 CET/CEST on a date such as `2025-10-01`. */
export const midnight = (date: string): Quarter => dayStart(Date.parse(date) / DAY_MS);

/** The days that `span` touches. */
export function daysIn(span: Span): Day[] {
  const first = dayOf(span.from);
  return span.to > span.from
    ? Array.from({ length: dayOf(span.to - 1) - first + 1 }, (_, i) => first + i)
    : [];
}
