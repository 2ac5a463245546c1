import { MFRR_ACTIVATION_MARKET, QUARTER_IMBALANCE_PRICES } from '../../market/milestones.js';
import { lengthOf } from '../../time/span.js';
import { chance } from '../noise.js';
import { holdHourly } from '../weather.js';
import type { Weather } from '../weather.js';
import type { Area } from './areas.js';

// docs/price-history.md gives the real figures that these shares and sizes aim at.

/** A shortage or surplus below this gives no main direction, which leaves 1% of quarters without one. */
const NEGLIGIBLE = 0.0055;
/** The share of the quarters with a direction whose price stays at the spot price. */
const AT_SPOT = 0.13;
/** A premium is a share of the spot price plus these euro cents, so that it does not vanish near zero. */
const LEAST_BASE = 3000;
/** The share of a direction's quarters that need a last resort, and its price in euro cents. */
const EXTREMES = {
  up: { share: 1 / 2500, least: 100_000, range: 850_000 },
  down: { share: 1 / 9000, least: -30_000, range: -270_000 },
};

/** What the areas of a region lack together, from -1 to 1. */
const regionalShortage = (weather: Weather, { region }: Area): Float64Array =>
  weather.shared(`shortage of ${region}`, (name) => weather.noise(name, 4));

/** From -1 to 1. A surplus is a little more common than a shortage. */
export function shortageOf(weather: Weather, area: Area): Float64Array {
  return weather.shared(`shortage in ${area.name}`, (name) => {
    const regional = regionalShortage(weather, area);
    const values = weather.noise(name, 7);
    for (let i = 0; i < values.length; i++) values[i] = 0.75 * regional[i] + 0.25 * values[i] - 0.05;
    return values;
  });
}

export function mainDirections(weather: Weather, area: Area): Float64Array {
  const shortage = shortageOf(weather, area);
  const values = new Float64Array(shortage.length);
  for (let i = 0; i < values.length; i++)
    values[i] = shortage[i] > NEGLIGIBLE ? 1 : shortage[i] < -NEGLIGIBLE ? -1 : 0;
  return holdHourly(values, weather.span, QUARTER_IMBALANCE_PRICES);
}

/** The usual premium, as a share of the price. Norway's reservoirs regulate cheaply. */
function premiumOf({ country, region }: Area, isAutomated: boolean): number {
  if (region === 'south Norway') return 0.063;
  return country !== 'NO' && isAutomated ? 0.34 : 0.145;
}

/**
 * The mFRR price of one way, 1 for up and -1 for down, in euro cents. A region draws its premiums together, so
 * neighbours with one spot price and one direction have one imbalance price.
 */
export function mfrrPrices(
  weather: Weather,
  area: Area,
  way: number,
  spot: Float64Array,
  main: Float64Array,
): Float64Array {
  const { from } = weather.span;
  const need = regionalShortage(weather, area);
  const stream = weather.stream(`premium in ${area.region}`);
  const { share: extremes, least, range } = EXTREMES[way > 0 ? 'up' : 'down'];
  const values = new Float64Array(lengthOf(weather.span));
  const automatedFrom = MFRR_ACTIVATION_MARKET - from;
  const [before, after] = [premiumOf(area, false), premiumOf(area, true)];
  for (let i = 0; i < values.length; i++) {
    values[i] = spot[i];
    const draw = chance(stream, from + i);
    // A tenth of the time, bids were activated against the main direction too.
    if (main[i] === way ? draw < AT_SPOT : draw > 0.1) continue;
    const share = (i < automatedFrom ? before : after) * (0.1 + Math.abs(need[i]) + 0.9 * draw * draw);
    const premium = (Math.abs(spot[i]) + LEAST_BASE) * share;
    values[i] += way * Math.floor(premium + 0.5);
    const severity = (1 - draw) / (i < automatedFrom ? extremes / 4 : extremes);
    if (severity < 1)
      values[i] =
        way * Math.max(way * values[i], way * Math.round(least + range * severity * severity * severity));
  }
  return holdHourly(values, weather.span, QUARTER_IMBALANCE_PRICES);
}

/** The aFRR price of one way, in euro cents. It is mostly nearer to the spot price than the mFRR price is. */
export function afrrPrices(weather: Weather, area: Area, way: number, spot: Float64Array): Float64Array {
  const values = weather.noise(`aFRR in ${area.name}/${way}`, 2);
  for (let i = 0; i < values.length; i++) {
    const need = (1 + values[i]) / 2;
    values[i] = spot[i] + way * Math.floor((Math.abs(spot[i]) + LEAST_BASE) * 0.6 * need * need * need + 0.5);
  }
  return holdHourly(values, weather.span, QUARTER_IMBALANCE_PRICES);
}
