import { DAY_MS, dateOf, dayStart } from './cet.js';
import { startOf } from './span.js';
import type { Quarter, Span } from './span.js';

/** Times outside these years are refused, which bounds the work that one request can cause. */
export const FIRST_YEAR = 2000;
export const LAST_YEAR = 2100;
const [FIRST_MS, END_MS] = [Date.UTC(FIRST_YEAR, 0), Date.UTC(LAST_YEAR + 1, 0)];

export const TIME_HINT = `a time with its zone, such as 2025-11-10T09:00:00Z, from ${FIRST_YEAR} to ${LAST_YEAR}`;

const INSTANT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:?\d\d))?$/;

/** A time with its offset, or a date, which means 00:00 CET/CEST. */
export function parseInstant(text: string): number | undefined {
  const [, date, time] = INSTANT.exec(text) ?? [];
  const day = Date.parse(date);
  // Date.parse rolls 30 February over into March.
  if (!(day >= FIRST_MS && day < END_MS) || dateOf(day / DAY_MS) !== date) return undefined;
  const ms = time ? Date.parse(text.replace(' ', 'T')) : startOf(dayStart(day / DAY_MS));
  return Number.isNaN(ms) ? undefined : ms;
}

/** A time in UTC, with or without seconds: the only kind that the documents take. */
export function parseUtc(text: string): number | undefined {
  return text[10] === 'T' && text.endsWith('Z') ? parseInstant(text) : undefined;
}

/** `start/end` in milliseconds, or undefined unless both ends parse and the end is the later one. */
export function parseInterval(
  text: string,
  parse: (text: string) => number | undefined = parseUtc,
): [start: number, end: number] | undefined {
  const ends = text.split('/');
  const [start, end] = ends.slice(0, 2).map((end) => parse(end.trim()));
  return ends.length === 2 && start !== undefined && end !== undefined && end > start
    ? [start, end]
    : undefined;
}

const TWO_DIGITS = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, '0'));

/** `2025-10-01T08:30` */
function upToMinute(ms: number): string {
  const day = Math.floor(ms / DAY_MS);
  const minutes = Math.floor((ms - day * DAY_MS) / 60_000);
  return `${dateOf(day)}T${TWO_DIGITS[Math.floor(minutes / 60)]}:${TWO_DIGITS[minutes % 60]}`;
}

/** `2025-10-01T08:30:15` */
const upToSecond = (ms: number): string =>
  `${upToMinute(ms)}:${TWO_DIGITS[Math.floor(ms / 1000) - 60 * Math.floor(ms / 60_000)]}`;

/** `2025-10-01T08:30:15Z` */
export const formatSeconds = (ms: number): string => `${upToSecond(ms)}Z`;

/** `2025-10-01T08:30:15.250Z` */
export const formatMilliseconds = (ms: number): string =>
  `${upToSecond(ms)}.${String(ms % 1000).padStart(3, '0')}Z`;

/** `2025-10-01T08:30Z` */
export const formatQuarter = (quarter: Quarter): string => `${upToMinute(startOf(quarter))}Z`;

/** `2025-09-30T22:00Z/2025-10-01T22:00Z` */
export const formatSpan = (span: Span): string => `${formatQuarter(span.from)}/${formatQuarter(span.to)}`;
