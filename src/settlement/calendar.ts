import { DAY_MS, dateOf, weekdayOf } from '../time/cet.js';
import type { Day } from '../time/cet.js';

// The Nordic calendar: a holiday in one of the four countries counts in all of them (Handbook 2.4).
// Appendix 2 lists the dates of one year, and the rules here are derived from them.

const FRIDAY = 4;
const FIXED_DATES = [
  '01-01',
  '01-06',
  '05-01',
  '05-17',
  '06-05',
  '06-06',
  '12-06',
  '12-24',
  '12-25',
  '12-26',
  '12-31',
];
/** Maundy Thursday, Good Friday, Easter Monday, Ascension Day, the Friday after it, and Whit Monday. */
const DAYS_FROM_EASTER = [-3, -2, 1, 39, 40, 50];
/** Denmark abolished its Great Prayer Day after 2023. */
const GREAT_PRAYER_DAY = { daysFromEaster: 26, lastYear: 2023 };

const dayOn = (year: number, date: string): Day => Date.parse(`${year}-${date}`) / DAY_MS;
const fridayFrom = (day: Day): Day => day + ((FRIDAY + 7 - weekdayOf(day)) % 7);

/** The Sunday after the paschal full moon, by the Gregorian rules. */
function easterSunday(year: number): Day {
  const century = Math.floor(year / 100);
  const golden = year % 19;
  const shift = 15 + century - Math.floor(century / 4) - Math.floor((13 + 8 * century) / 25);
  const age = (19 * golden + shift) % 30;
  const fullMoon = dayOn(year, '03-21') + age - (age === 29 || (age === 28 && golden > 10) ? 1 : 0);
  return fullMoon + 7 - ((weekdayOf(fullMoon) + 1) % 7);
}

function holidaysOf(year: number): Set<Day> {
  const easter = easterSunday(year);
  const midsummerEve = fridayFrom(dayOn(year, '06-19'));
  const beforeAllHallows = fridayFrom(dayOn(year, '10-30'));
  return new Set([
    ...FIXED_DATES.map((date) => dayOn(year, date)),
    ...DAYS_FROM_EASTER.map((days) => easter + days),
    ...(year <= GREAT_PRAYER_DAY.lastYear ? [easter + GREAT_PRAYER_DAY.daysFromEaster] : []),
    midsummerEve,
    beforeAllHallows,
  ]);
}

const holidaysByYear = new Map<number, Set<Day>>();

export function isHoliday(day: Day): boolean {
  const year = Number(dateOf(day).slice(0, 4));
  let holidays = holidaysByYear.get(year);
  if (!holidays) holidaysByYear.set(year, (holidays = holidaysOf(year)));
  return holidays.has(day);
}

/** The first Monday to Friday after `day` that is no holiday. */
export function nextWorkingDay(day: Day): Day {
  let next = day + 1;
  while (weekdayOf(next) > FRIDAY || isHoliday(next)) next++;
  return next;
}
