import type { Country } from '../codes/codes.js';
import { QUARTER_ISP } from '../market/milestones.js';
import { DAY_MS, atHour, dayOf, dayStart, weekdayOf } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { QUARTERS_PER_HOUR, startOf } from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';

/** The time at which reporting closes for a quarter. */
export type Gate = (quarter: Quarter) => number;

export const LEAD_MINUTES: Record<Country, number> = { DK: 20, FI: 0, NO: 45, SE: 45 };

const ispStart = (quarter: Quarter): Quarter =>
  quarter < QUARTER_ISP ? quarter - (quarter % QUARTERS_PER_HOUR) : quarter;

export function bilateralGate(country: Country): Gate {
  return (quarter) => startOf(ispStart(quarter)) - LEAD_MINUTES[country] * 60_000;
}

/** D+13 12:00, for PX and TSO data. */
export const finalGate: Gate = (quarter) => startOf(atHour(dayOf(quarter) + 13, 12));

export function meteredGate(country: Country): Gate {
  // Finnish midnight comes an hour early, and the Swedish gate keeps UTC+1 all year.
  if (country === 'FI') return (quarter) => startOf(dayStart(dayOf(quarter) + 12) - QUARTERS_PER_HOUR);
  if (country === 'SE') return (quarter) => (dayOf(quarter) + 13) * DAY_MS - startOf(QUARTERS_PER_HOUR);
  return finalGate;
}

/** When the results of a delivery day become final: as the first working day after D+13 begins. */
export function finalResultsAt(day: Day): number {
  const next = day + 14;
  return startOf(dayStart(weekdayOf(next) > 4 ? next + 7 - weekdayOf(next) : next));
}

/** When the intermediate results of a delivery day go out: D+2 10:00, once metered data is first due. */
export const intermediateResultsAt = (day: Day): number => startOf(atHour(day + 2, 10));

export const isFinal = (span: Span, now: number): boolean => finalResultsAt(dayOf(span.to - 1)) <= now;
