import { IANAZone } from 'luxon';
import { HOUR, QUARTER_MS, quarterAt, startOf } from './span.js';
import type { Quarter, Span } from './span.js';

/** A calendar day in CET/CEST, counted from 1970-01-01. */
export type Day = number;

export const DAY = 96;
export const DAY_MS = DAY * QUARTER_MS;

const zone = IANAZone.create('Europe/Stockholm');
const summers = new Map<number, Span>();

/** The first quarter in `span` whose offset differs from the one at its start. */
function nextChange({ from, to }: Span): Quarter {
  const offset = zone.offset(startOf(from));
  while (to - from > 1) {
    const middle = (from + to) >> 1;
    if (zone.offset(startOf(middle)) === offset) from = middle;
    else to = middle;
  }
  return to;
}

// A zone look-up costs as much as generating a day of values, so each year's two changes are kept.
function summerOf(year: number): Span {
  let summer = summers.get(year);
  if (!summer) {
    const [january, july, december] = [0, 6, 11].map((month) => quarterAt(Date.UTC(year, month)));
    summer = { from: nextChange({ from: january, to: july }), to: nextChange({ from: july, to: december }) };
    summers.set(year, summer);
  }
  return summer;
}

/** How many quarters CET/CEST is ahead of UTC. */
export function offsetAt(quarter: Quarter): number {
  // No clock changes near New Year, so an average year finds the right one.
  const summer = summerOf(1970 + Math.floor(quarter / (365.2425 * DAY)));
  return quarter >= summer.from && quarter < summer.to ? 2 * HOUR : HOUR;
}

export const dayOf = (quarter: Quarter): Day => Math.floor((quarter + offsetAt(quarter)) / DAY);
export const dayAt = (ms: number): Day => dayOf(quarterAt(ms));

/** The quarter that starts at a whole hour of local time. */
export function atHour(day: Day, hour: number): Quarter {
  const local = day * DAY + hour * HOUR;
  return local - offsetAt(local - HOUR);
}

export const dayStart = (day: Day): Quarter => atHour(day, 0);
export const daySpan = (day: Day): Span => ({ from: dayStart(day), to: dayStart(day + 1) });

/** 0 is Monday. */
export const weekdayOf = (day: Day): number => (day + 3) % 7;

/** `2025-10-01` */
export const dateOf = (day: Day): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

/** 00:00 CET/CEST on a date such as `2025-10-01`. */
export const midnight = (date: string): Quarter => dayStart(Date.parse(date) / DAY_MS);

/** The days that `span` touches. */
export function daysIn(span: Span): Day[] {
  const first = dayOf(span.from);
  return span.to > span.from
    ? Array.from({ length: dayOf(span.to - 1) - first + 1 }, (_, i) => first + i)
    : [];
}
