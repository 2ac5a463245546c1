import type { AssetType } from '../codes/codes.js';
import { QUARTERS_PER_DAY, dayOf, dayStart, offsetAt, weekdayOf } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { QUARTERS_PER_HOUR, lengthOf } from '../time/span.js';
import type { Span } from '../time/span.js';
import { chance, noise } from './noise.js';
import { zeros } from './zeros.js';

/** The shapes that series are made of. A load is 1 on average, and production is a share of capacity. */
export type Profile = 'load' | 'contract' | 'steady' | 'wind' | 'solar' | 'hydro' | 'thermal' | 'peak';

/** Each kind of production, and how far it strays from its forecast. */
export const PRODUCTION: Record<AssetType, { profile: Profile; error: number }> = {
  B14: { profile: 'steady', error: 0.01 },
  B16: { profile: 'solar', error: 0.2 },
  B18: { profile: 'wind', error: 0.15 },
  B19: { profile: 'wind', error: 0.15 },
  B20: { profile: 'steady', error: 0.1 },
  B25: { profile: 'peak', error: 0.1 },
  B31: { profile: 'hydro', error: 0.05 },
  B37: { profile: 'thermal', error: 0.05 },
};

// prettier-ignore
const LOAD_BY_HOUR = [
  0.85, 0.82, 0.8, 0.8, 0.82, 0.88, 1, 1.1, 1.14, 1.12, 1.09, 1.07,
  1.05, 1.03, 1.03, 1.05, 1.1, 1.15, 1.16, 1.12, 1.05, 0.99, 0.93, 0.88,
];

/** By quarter of the local day. */
const DAILY_LOAD = Float64Array.from({ length: QUARTERS_PER_DAY }, (_, quarter) => {
  const hour = Math.floor(quarter / QUARTERS_PER_HOUR);
  return (
    LOAD_BY_HOUR[hour] +
    ((LOAD_BY_HOUR[(hour + 1) % 24] - LOAD_BY_HOUR[hour]) * (quarter % QUARTERS_PER_HOUR)) / QUARTERS_PER_HOUR
  );
});

/** 1 on the day of the year `peak`, and 0 half a year later. */
function season(day: Day, peak: number): number {
  const years = (day - peak) / 365.2425;
  const distance = Math.abs(2 * (years - Math.floor(years)) - 1);
  return distance * distance * (3 - 2 * distance);
}

export const coldOf = (day: Day): number => season(day, 22);

/** Calls `visit` for each local day's part of `span`, with indices into it and the local quarter at index 0. */
export function forEachDay(
  span: Span,
  visit: (day: Day, first: number, end: number, local: number) => void,
): void {
  for (let day = dayOf(span.from), from = span.from; from < span.to; day++) {
    const to = Math.min(span.to, dayStart(day + 1));
    // The clock changes at night, so the offset at noon serves for the whole day's shape.
    visit(
      day,
      from - span.from,
      to - span.from,
      span.from + offsetAt(day * QUARTERS_PER_DAY + QUARTERS_PER_DAY / 2),
    );
    from = to;
  }
}

type Shape = (stream: number, span: Span) => Float64Array;

/** A level that follows the season, the time of day and a slow drift. */
function demandLed(width: number, level: (day: Day) => number, follow: number, drift: number): Shape {
  return (stream, span) => {
    const values = noise(stream, span, width);
    forEachDay(span, (day, first, end, local) => {
      const today = level(day);
      for (let i = first; i < end; i++) {
        values[i] = Math.max(
          0,
          today * (1 + follow * (DAILY_LOAD[(local + i) % QUARTERS_PER_DAY] - 1)) * (1 + drift * values[i]),
        );
      }
    });
    return values;
  };
}

export const PROFILES: Record<Profile, Shape> = {
  load: demandLed(
    3 * QUARTERS_PER_DAY,
    (day) => (0.75 + 0.55 * coldOf(day)) * (weekdayOf(day) > 4 ? 0.91 : 1),
    1,
    0.07,
  ),
  hydro: demandLed(2 * QUARTERS_PER_DAY, (day) => 0.4 + 0.15 * coldOf(day), 2, 0.2),
  thermal: demandLed(2 * QUARTERS_PER_DAY, (day) => 0.2 + 0.55 * coldOf(day), 0.5, 0.15),
  steady: demandLed(20 * QUARTERS_PER_DAY, () => 0.87, 0, 0.03),
  peak: demandLed(QUARTERS_PER_DAY, () => 0.1, 20, 0.5),

  contract(stream, span) {
    const values = zeros(lengthOf(span));
    forEachDay(span, (day, first, end, local) => {
      const level = 0.7 + Math.floor(5 * chance(stream, day)) / 10;
      for (let i = first; i < end; i++) {
        const hour = ((local + i) % QUARTERS_PER_DAY) / QUARTERS_PER_HOUR;
        values[i] = hour >= 8 && hour < 20 ? level + 0.2 : level;
      }
    });
    return values;
  },

  wind(stream, span) {
    const values = noise(stream, span, 1.5 * QUARTERS_PER_DAY);
    const gusts = noise(stream + 1, span, 5 * QUARTERS_PER_HOUR);
    forEachDay(span, (day, first, end) => {
      const mean = 0.47 + 0.12 * coldOf(day);
      for (let i = first; i < end; i++) {
        const speed = Math.min(1, Math.max(0, mean + 0.45 * values[i] + 0.12 * gusts[i]));
        values[i] = 0.85 * speed * speed;
      }
    });
    return values;
  },

  solar(stream, span) {
    const values = noise(stream, span, QUARTERS_PER_DAY / 2);
    const noon = 10.75 * QUARTERS_PER_HOUR;
    forEachDay(span, (day, first, end) => {
      const light = season(day, 171);
      const halfDay = (3 + 5 * light) * QUARTERS_PER_HOUR;
      for (let i = first; i < end; i++) {
        const fromNoon = (((span.from + i) % QUARTERS_PER_DAY) - noon) / halfDay;
        values[i] = Math.max(0, 1 - fromNoon * fromNoon) * (0.1 + 0.7 * light) * (0.7 + 0.3 * values[i]);
      }
    });
    return values;
  },
};
