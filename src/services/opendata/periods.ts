import { QUARTER_ISP } from '../../market/milestones.js';
import { QUARTERS_PER_DAY, dateOf, dayOf, dayStart, offsetAt } from '../../time/cet.js';
import { GRIDS } from '../../time/resolution.js';
import type { Resolution } from '../../time/resolution.js';
import { QUARTERS_PER_HOUR, intersect, lengthOf, since, until } from '../../time/span.js';
import type { Quarter, Span } from '../../time/span.js';
import type { ResolutionName } from './parameters.js';

/** CET follows daylight saving time. Swedish normal time, SNT, is UTC+1 all year. */
export type Zone = 'CET' | 'SNT';

/** How time is cut into rows. */
export interface Periods {
  /** The period that holds a quarter. */
  around(quarter: Quarter): Span;
  /** How many there are in a span of whole periods. */
  countIn(span: Span): number;
}

const RESOLUTIONS: Record<ResolutionName, Resolution> = {
  hour: 'PT1H',
  day: 'P1D',
  week: 'P7D',
  month: 'P1M',
  year: 'P1Y',
};

const quartersIn = (span: Span, era: Span): number => Math.max(0, lengthOf(intersect(span, era)));

/** Imbalance settlement periods: hours at first, and quarters since May 2023. */
export const SETTLEMENT_PERIODS: Periods = {
  around(quarter) {
    const length = quarter < QUARTER_ISP ? QUARTERS_PER_HOUR : 1;
    const from = quarter - (quarter % length);
    return { from, to: from + length };
  },
  countIn: (span) =>
    quartersIn(span, until(QUARTER_ISP)) / QUARTERS_PER_HOUR + quartersIn(span, since(QUARTER_ISP)),
};

export function calendarPeriods(name: ResolutionName, zone: Zone): Periods {
  const grid = GRIDS[RESOLUTIONS[name]];
  // A day in SNT has the date of a day in CET, so it has that day's week, month and year.
  const isShifted = zone === 'SNT' && name !== 'hour';
  const periodOf = (quarter: Quarter): number =>
    grid.periodOf(
      isShifted ? dayStart(Math.floor((quarter + QUARTERS_PER_HOUR) / QUARTERS_PER_DAY)) : quarter,
    );
  const startOf = (period: number): Quarter =>
    isShifted ? dayOf(grid.startOf(period)) * QUARTERS_PER_DAY - QUARTERS_PER_HOUR : grid.startOf(period);
  return {
    around(quarter) {
      const period = periodOf(quarter);
      return { from: startOf(period), to: startOf(period + 1) };
    },
    countIn: ({ from, to }) => periodOf(to - 1) - periodOf(from) + 1,
  };
}

const TIMES_OF_DAY = Array.from({ length: QUARTERS_PER_DAY }, (_, index) =>
  [Math.floor(index / QUARTERS_PER_HOUR), (index % QUARTERS_PER_HOUR) * 15, 0]
    .map((part) => String(part).padStart(2, '0'))
    .join(':'),
);

/** `2025-10-26T02:00:00`, in UTC and with no zone. */
export const bareTime = (quarter: Quarter): string =>
  `${dateOf(Math.floor(quarter / QUARTERS_PER_DAY))}T${TIMES_OF_DAY[quarter % QUARTERS_PER_DAY]}`;

/** The local time has no offset, so in CET an hour of it comes twice in the autumn. */
export const timestampsOf = (quarter: Quarter, zone: Zone): { timestamp: string; timestampUTC: string } => ({
  timestamp: bareTime(quarter + (zone === 'CET' ? offsetAt(quarter) : QUARTERS_PER_HOUR)),
  timestampUTC: `${bareTime(quarter)}Z`,
});
