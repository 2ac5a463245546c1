import { DAY_MS } from './cet.js';
import { FIRST_YEAR, LAST_YEAR } from './iso.js';

export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A date and time as a person or a spreadsheet wrote it. */
export interface WrittenTime {
  /** What the wall clock showed, counted as if it were UTC, in each order that gives a real date. */
  wall: Partial<Record<DateOrder, number>>;
  /** How far it says it is ahead of UTC. */
  offsetMs?: number;
  /** The zone that it names, where that has two offsets. */
  zone?: string;
  /** Whether it was written as 24:00. */
  isEndOfDay?: boolean;
}

const MINUTE_MS = 60_000;
const DATE = /^(\d{1,4})([./ -]) ?(\d{1,2}|\p{L}{3,9})\.?[./ -] ?(\d{1,4})\.?/u;
const TIME =
  /^(?:(?:T|,? +(?:klo?\.? )?|\/)(\d\d?)(?:[:.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)? ?([AP]M)? ?(Z|UTC|GMT|[CE]ES?T|(?:UTC|GMT)? ?[+-]\d\d(?::?\d\d)?)?)?$/i;
const COMPACT = /^(20\d\d)(\d\d)(\d\d)T?(\d\d)(\d\d)(\d\d)?(Z|[+-]\d{4})?$/;
/** English, Swedish, Norwegian and Danish. */
const MONTHS = 'jan feb mar apr may|maj|mai jun jul aug sep oct|okt nov dec|des'.split(' ');
const SUMMER_OFFSETS: Record<string, string | undefined> = { CEST: '+02', EEST: '+03' };
/** A spreadsheet counts days from 1899-12-30. */
const SPREADSHEET_DAY_OF_1970 = 25_569;

/** `Z`, `UTC`, `+01:00` or `UTC+1`, in milliseconds. */
export function parseOffset(text: string): number | undefined {
  const match = /^(?:Z|UTC|GMT|(?:UTC|GMT)? ?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?)$/i.exec(text);
  if (!match) return undefined;
  const [, sign, hours = '0', minutes = '0'] = match;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE_MS;
}

function midnightOf(year: number, month: number, day: number): number | undefined {
  if (year < FIRST_YEAR || year > LAST_YEAR || month < 1 || month > 12 || day < 1) return undefined;
  const ms = Date.UTC(year, month - 1, day);
  return ms < Date.UTC(year, month) ? ms : undefined;
}

/** The midnight that a date means if the day comes first, and if the month does. */
function midnightsOf([, first, separator, second, last]: string[]): (number | undefined)[] {
  const name = second.slice(0, 3).toLowerCase();
  const isNamed = /\D/.test(second);
  const middle = isNamed ? MONTHS.findIndex((it) => it.split('|').includes(name)) + 1 : Number(second);
  const year = Number(last) + (last.length === 2 ? 2000 : 0);
  const dayFirst =
    first.length === 4
      ? midnightOf(Number(first), middle, Number(last))
      : midnightOf(year, middle, Number(first));
  // Nobody puts the month first between dots.
  const isSure = first.length === 4 || isNamed || separator === '.';
  // 25-11-09 may also start with its year.
  if (separator === '-' && !isNamed && first.length < 4 && last.length < 4) return [];
  return [dayFirst, isSure ? dayFirst : midnightOf(year, Number(first), middle)];
}

/** As a spreadsheet counts, with the time of day in the decimals. */
export const isDayNumber = (text: string): boolean => /^\d{5}([.,]\d+)?$/.test(text);

function fromDayNumber(text: string): WrittenTime | undefined {
  const days = Number(text.replace(',', '.')) - SPREADSHEET_DAY_OF_1970;
  const wall = Math.round((days * DAY_MS) / MINUTE_MS) * MINUTE_MS;
  const year = new Date(wall).getUTCFullYear();
  return year >= FIRST_YEAR && year <= LAST_YEAR
    ? { wall: { 'day-first': wall, 'month-first': wall } }
    : undefined;
}

/** Reads `2025-11-09T00:15Z`, `9.11.2025 0.15`, `11/9/25 12:15 AM` and their like. Of an interval, it reads the start. */
export function parseWrittenTime(written: string): WrittenTime | undefined {
  if (written.length > 100) return undefined;
  if (isDayNumber(written)) return fromDayNumber(written);
  const text = written
    .replace(/\s+/g, ' ')
    .replace(/ [-–] \d.*|(?<=Z|[+-]\d\d:\d\d)\/\d{4}-.*/, '')
    .replace(COMPACT, (_, ...[y, m, d, hh, mm, ss = '00', zone = '']: string[]) => {
      return `${y}-${m}-${d}T${hh}:${mm}:${ss}${zone}`;
    });
  const date = DATE.exec(text);
  const time = date && TIME.exec(text.slice(date[0].length));
  if (!time) return undefined;

  const [, hours = '0', minutes = '0', seconds = '0', half = '', zoneText = ''] = time;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const ms = (hour * 60 + Number(minutes)) * MINUTE_MS + Math.round(Number(seconds.replace(',', '.'))) * 1000;
  if (ms > DAY_MS || Number(minutes) > 59 || (half && Number(hours) > 12)) return undefined;
  const [dayFirst, monthFirst] = midnightsOf(date).map((day) => day && day + ms);
  if ((dayFirst ?? monthFirst) === undefined) return undefined;

  const name = zoneText.toUpperCase();
  const zone = name === 'CET' || name === 'EET' ? name : undefined;
  const offsetMs = parseOffset(SUMMER_OFFSETS[name] ?? name);
  if (name && !zone && offsetMs === undefined) return undefined;
  const wall = { 'day-first': dayFirst, 'month-first': monthFirst };
  return { wall, offsetMs, zone, isEndOfDay: hour === 24 };
}
