import type { Currency } from '../../codes/codes.js';
import { DAY_MS } from '../../time/cet.js';
import type { Day } from '../../time/cet.js';
import type { Area } from './areas.js';

// The slow course of prices and exchange rates. docs/price-history.md gives the sources.

const FIRST_YEAR = 2017;
const FIRST_DAY = Date.UTC(FIRST_YEAR) / DAY_MS;
const DAYS_PER_YEAR = 365.2425;

/** Monthly mean prices where reservoirs set them, and where the Continent does. Only their shape is used. */
// prettier-ignore
const MONTHS: Record<number, [hydro: number[], continental: number[]]> = {
  2021: [[48, 52, 36, 34, 43, 45, 58, 67, 89, 61, 81, 157],        [50, 50, 46, 48, 55, 74, 80, 83, 125, 113, 140, 190]],
  2022: [[88, 65, 109, 84, 96, 114, 75, 189, 190, 69, 119, 235],   [116, 108, 233, 160, 169, 214, 260, 454, 337, 137, 142, 249]],
  2023: [[81, 72, 69, 61, 37, 52, 33, 31, 22, 26, 68, 69],         [108, 111, 95, 91, 71, 92, 65, 86, 85, 59, 86, 70]],
  2024: [[69, 45, 53, 48, 23, 29, 21, 13, 16, 20, 53, 45],         [76, 57, 61, 60, 59, 65, 62, 73, 71, 77, 96, 92]],
  2025: [[64, 83, 45, 51, 61, 46, 42, 61, 51, 50, 79, 69],         [66, 86, 49, 55, 64, 55, 70, 71, 60, 60, 80, 70]],
  2026: [[109, 110, 105, 100, 98, 75, 98, 121, 123, 105, 105, 105], [105, 101, 104, 93, 100, 96, 104, 130, 131, 107, 107, 107]],
};
// prettier-ignore
const USUAL_MONTHS = [[120, 120, 110, 95, 85, 80, 75, 90, 95, 100, 110, 120], [110, 110, 100, 90, 90, 95, 95, 100, 100, 100, 105, 105]];

function sharesOf(months: number[]): number[] {
  const mean = months.reduce((sum, each) => sum + each) / months.length;
  return months.map((each) => each / mean);
}

const SHAPES = new Map(
  Object.entries(MONTHS).map(([year, both]) => [+year - FIRST_YEAR, both.map(sharesOf)]),
);
const USUAL_SHAPE = USUAL_MONTHS.map(sharesOf);

/** The yearly means of what a euro buys, from 2017. */
const RATES: Record<Currency, number[]> = {
  EUR: [1],
  DKK: [7.4386, 7.4532, 7.4661, 7.4542, 7.437, 7.4396, 7.4509, 7.4589, 7.4634],
  NOK: [9.327, 9.5975, 9.8511, 10.7228, 10.1633, 10.1026, 11.4248, 11.629, 11.7173],
  SEK: [9.6351, 10.2583, 10.5891, 10.4848, 10.1465, 10.6296, 11.4788, 11.4325, 11.0663],
};

/** Years from the start of 2017 to the middle of a day. */
export const yearsAt = (day: Day): number => (day + 0.5 - FIRST_DAY) / DAYS_PER_YEAR;

/** The first figure serves before the list, and the last after it. */
const ofYear = (figures: readonly number[], year: number): number =>
  figures[Math.max(0, Math.min(figures.length - 1, year))];

function monthlyLevel({ years, continental }: Area, month: number): number {
  const year = Math.floor(month / 12);
  const shape = SHAPES.get(year) ?? USUAL_SHAPE;
  const index = month - 12 * year;
  return ofYear(years, year) * (shape[0][index] + continental * (shape[1][index] - shape[0][index]));
}

/** The price that an area is expected to have on a day, in EUR/MWh. It runs straight from mid-month to mid-month. */
export function levelOf(area: Area, day: Day): number {
  const position = 12 * yearsAt(day) - 0.5;
  const month = Math.floor(position);
  const level = monthlyLevel(area, month);
  return level + (position - month) * (monthlyLevel(area, month + 1) - level);
}

/** What a euro is expected to buy on a day. It runs straight from mid-year to mid-year. */
export function rateOf(currency: Currency, day: Day): number {
  const position = yearsAt(day) - 0.5;
  const year = Math.floor(position);
  const rate = ofYear(RATES[currency], year);
  return rate + (position - year) * (ofYear(RATES[currency], year + 1) - rate);
}
