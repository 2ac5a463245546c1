import { DateTime } from 'luxon';
import { CALENDAR, DAY_MS, dayOf, dayStart, weekdayOf } from './cet.js';
import { QUARTERS_PER_HOUR } from './span.js';
import type { Quarter, Span } from './span.js';

export const RESOLUTIONS = ['PT15M', 'PT1H', 'P1D', 'P7D', 'P1M', 'P1Y'] as const;
export type Resolution = (typeof RESOLUTIONS)[number];

export function parseResolution(text: string): Resolution | undefined {
  return text === 'PT60M' ? 'PT1H' : RESOLUTIONS.find((resolution) => resolution === text);
}

/** Numbers the periods of a resolution consecutively. Days and coarser follow CET/CEST. */
interface Grid {
  periodOf(quarter: Quarter): number;
  startOf(period: number): Quarter;
}

function months(length: number): Grid {
  return {
    periodOf(quarter) {
      const { year, month } = DateTime.fromMillis(dayOf(quarter) * DAY_MS, CALENDAR);
      return Math.floor((year * 12 + month - 1) / length);
    },
    startOf(period) {
      const first = { year: Math.floor((period * length) / 12), month: ((period * length) % 12) + 1 };
      return dayStart(DateTime.fromObject(first, CALENDAR).toMillis() / DAY_MS);
    },
  };
}

export const GRIDS: Record<Resolution, Grid> = {
  PT15M: { periodOf: (quarter) => quarter, startOf: (period) => period },
  PT1H: {
    periodOf: (quarter) => Math.floor(quarter / QUARTERS_PER_HOUR),
    startOf: (period) => period * QUARTERS_PER_HOUR,
  },
  P1D: { periodOf: dayOf, startOf: dayStart },
  P7D: {
    periodOf: (quarter) => Math.floor((dayOf(quarter) + weekdayOf(0)) / 7),
    startOf: (period) => dayStart(period * 7 - weekdayOf(0)),
  },
  P1M: months(1),
  P1Y: months(12),
};

/** Widens a span outward to whole periods. */
export function expand(span: Span, resolution: Resolution): Span {
  const grid = GRIDS[resolution];
  return { from: grid.startOf(grid.periodOf(span.from)), to: grid.startOf(grid.periodOf(span.to - 1) + 1) };
}

/** How many periods a span touches. */
export function countPeriods(span: Span, resolution: Resolution): number {
  const grid = GRIDS[resolution];
  return grid.periodOf(span.to - 1) - grid.periodOf(span.from) + 1;
}
