import type { Border, Mba } from '../../market/entities.js';
import { QUARTER_DAY_AHEAD } from '../../market/milestones.js';
import { QUARTERS_PER_DAY, weekdayOf } from '../../time/cet.js';
import { QUARTERS_PER_HOUR, lengthOf } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import { chance, noise } from '../noise.js';
import { coldOf, forEachDay } from '../profiles.js';
import { holdHourly } from '../weather.js';
import type { Weather } from '../weather.js';
import { AREAS, areaOf } from './areas.js';
import type { Area } from './areas.js';
import { levelOf, yearsAt } from './levels.js';

// Each term that moves a price around its level is 0 on average, so that a year keeps its published mean.

const HOURS_PER_DAY = 24;
const SPIKE_DAYS = 0.03;
/** Producers stop rather than pay, so a price falls slowly below zero. */
const BELOW_ZERO = 0.2;

function aroundZero(values: number[]): Float64Array {
  const mean = values.reduce((sum, each) => sum + each) / values.length;
  return Float64Array.from(values, (each) => each - mean);
}

// By hour of the local day.
// prettier-ignore
const DEMAND = aroundZero([
  -0.25, -0.32, -0.36, -0.37, -0.33, -0.2, 0.05, 0.3, 0.38, 0.27, 0.15, 0.08,
  0.02, 0, 0.02, 0.1, 0.22, 0.38, 0.42, 0.34, 0.2, 0.08, -0.04, -0.17,
]);
/** What the summer sun takes off. It leaves a late peak as it sets. */
// prettier-ignore
const SUN = aroundZero([
  -0.15, -0.1, -0.1, -0.1, -0.05, 0, 0.1, 0.25, 0.5, 0.75, 0.9, 1,
  1.05, 1.1, 1.1, 1.05, 0.95, 0.7, 0.25, -0.3, -0.65, -0.65, -0.45, -0.25,
]);
const PEAKS = DEMAND.map((demand) => Math.max(0, 5 * (demand - 0.22)));

const hoursOf = ({ from, to }: Span): Span => ({
  from: from / QUARTERS_PER_HOUR,
  to: to / QUARTERS_PER_HOUR,
});
const within = (least: number, most: number, value: number): number => Math.max(least, Math.min(most, value));

/** The share of hours in which two neighbours have one price. It falls as their levels part. */
function coupledShare(a: number, b: number): number {
  const ratio = a < b ? a / b : b / a;
  return 0.9 * ratio * ratio * ratio;
}

/** The value that `noise` stays below for this share of the time. */
function quantileOfNoise(share: number): number {
  const x = 2 * share - 1;
  return x * (0.68 + 0.25 * x * x * x * x);
}

/** EUR/MWh for each hour: the neighbour's price, or while their border is congested the area's own. */
function hourlyPrices(weather: Weather, area: Area): Float64Array {
  return weather.shared(`hourly prices/${area.name}`, (name) => {
    const hours = hoursOf(weather.span);
    const neighbour = area.follows && AREAS[area.follows];
    const theirs = neighbour && hourlyPrices(weather, neighbour);
    const stream = weather.stream(name);
    // These are the knots of the country's wind profile, so prices fall when its wind farms produce.
    const wind = noise(weather.stream(`wind/${area.country}`), hours, 1.5 * HOURS_PER_DAY);
    const congestion = theirs && noise(stream + 1, hours, 9);
    const values = noise(stream, hours, 5);
    const spikes = weather.stream('spikes');

    forEachDay(weather.span, (day, first, end, local) => {
      let level = levelOf(area, day);
      let coupledBelow = -1;
      if (neighbour) {
        const other = levelOf(neighbour, day);
        const share = coupledShare(level, other);
        coupledBelow = quantileOfNoise(share);
        // The congested hours make up all the difference between the two levels.
        level = (level - share * other) / (1 - share);
      }
      const [cold, years] = [coldOf(day), yearsAt(day)];
      // Swings grew with wind power until 2023, and the midday dip with solar power until 2025.
      const swing = area.swing * within(0.35, 1, 0.13 * years + 0.2);
      const sun = (0.5 + 0.8 * area.continental) * (1 - cold) * within(0, 1, (years - 3) / 5);
      const isWeekend = weekdayOf(day) > 4;
      const week = isWeekend ? -0.25 : 0.1;
      // The rarer a spike, the higher it is.
      const draw = chance(spikes, day) / (SPIKE_DAYS * cold);
      const spike = draw < 1 && !isWeekend ? (swing * swing * swing * 90) / (draw + 0.1) : 0;
      const from = first / QUARTERS_PER_HOUR;
      let hour = Math.floor((local + first) / QUARTERS_PER_HOUR) % HOURS_PER_DAY;
      for (let i = from; i < end / QUARTERS_PER_HOUR; i++, hour = hour === 23 ? 0 : hour + 1) {
        if (theirs && congestion && congestion[i] < coupledBelow) {
          values[i] = theirs[i];
          continue;
        }
        const calm = 1 - 0.8 * swing * wind[i];
        const price = level * calm * (1 + swing * (DEMAND[hour] + 0.15 * values[i]));
        const sum = price + level * swing * (week - sun * SUN[hour]) + spike * PEAKS[hour];
        values[i] = sum < 0 ? BELOW_ZERO * sum : sum;
      }
    });
    return values;
  });
}

/** In euro cents. Quarters differ by the same share everywhere, so neighbours that have one price keep it. */
export function dayAheadPrices(weather: Weather, area: Area): Float64Array {
  const { span } = weather;
  const hourly = hourlyPrices(weather, area);
  const values = new Float64Array(lengthOf(span));
  const inHours = within(0, values.length, QUARTER_DAY_AHEAD - span.from);
  for (let i = 0; i < inHours; i++) values[i] = Math.floor(100 * hourly[i >> 2] + 0.5);
  if (inHours === values.length) return values;

  const stream = weather.stream('quarters');
  forEachDay({ from: span.from + inHours, to: span.to }, (_, first, end, local) => {
    for (let i = first; i < end; i++) {
      const hour = ((local + i) % QUARTERS_PER_DAY) >> 2;
      const slope = (DEMAND[(hour + 1) % HOURS_PER_DAY] - DEMAND[(hour + 23) % HOURS_PER_DAY]) / 8;
      const index = inHours + i;
      const share = 1 + slope * ((index & 3) - 1.5) + 0.12 * (chance(stream, span.from + index) - 0.5);
      values[index] = Math.floor(100 * hourly[index >> 2] * share + 0.5);
    }
  });
  return values;
}

/**
 * The day-ahead flow into a border's own MBA, as a share of its capacity. A price difference means congestion, so the
 * flow then takes all the capacity that is offered that day, from the cheap side to the dear one.
 */
export function dayAheadFlow(weather: Weather, border: Border, neighbour: Mba): Float64Array {
  return weather.shared(`day-ahead flow/${border.id}`, (name) => {
    const [own, other] = [border.mba, neighbour].map((mba) => hourlyPrices(weather, areaOf(mba)));
    const values = weather.noise(name, 8 * QUARTERS_PER_HOUR);
    const outages = weather.stream(`offered/${border.id}`);
    forEachDay(weather.span, (day, first, end) => {
      const draw = chance(outages, day);
      const offered = 1 - 0.4 * draw * draw;
      for (let i = first; i < end; i++) {
        const difference = own[i >> 2] - other[i >> 2];
        values[i] = difference > 0 ? offered : difference < 0 ? -offered : offered * values[i];
      }
    });
    return holdHourly(values, weather.span, QUARTER_DAY_AHEAD);
  });
}
