import type { Country, Currency } from '../codes/codes.js';
import type { Mba } from '../market/entities.js';
import { QUARTER_DAY_AHEAD, QUARTER_IMBALANCE_PRICES } from '../market/milestones.js';
import { QUARTERS_PER_DAY } from '../time/cet.js';
import { QUARTERS_PER_HOUR, lengthOf } from '../time/span.js';
import { areaOf } from './history/areas.js';
import { dayAheadPrices } from './history/day-ahead.js';
import { rateOf } from './history/levels.js';
import { mainDirections, mfrrPrices } from './history/regulation.js';
import { chance, noise } from './noise.js';
import { coldOf, forEachDay } from './profiles.js';
import { DOWN_PRICE, MAIN_DIRECTION, SPOT, UP_PRICE } from './series.js';
import type { Series } from './series.js';
import { holdHourly } from './weather.js';
import type { Weather } from './weather.js';
import { zeros } from './zeros.js';

const EUROS_BY_COUNTRY: Record<Country, number> = { DK: 78, FI: 66, NO: 54, SE: 58 };
const SPIKE_DAYS = 0.04;
const PER_EURO: Record<Currency, { rate: number; drift: number }> = {
  EUR: { rate: 1, drift: 0 },
  DKK: { rate: 7.45, drift: 0.002 },
  NOK: { rate: 11.2, drift: 0.06 },
  SEK: { rate: 10.9, drift: 0.05 },
};

const peakAt = (hour: number): number =>
  Math.max(0, 1 - Math.min(Math.abs(hour - 8), Math.abs(hour - 18)) / 2);

/** Rises with load, falls with wind and sun, and spikes in the peak hours of a few days. */
function spotPrices(weather: Weather, { id, country }: Mba): Float64Array {
  const [load, wind, sun] = (['load', 'wind', 'solar'] as const).map((name) =>
    weather.profile(name, country),
  );
  const level = EUROS_BY_COUNTRY[country] * (0.85 + 0.3 * chance(weather.stream(`level/${id}`), 0));
  const spikes = weather.stream(`spikes/${country}`);
  const values = weather.noise(`spot/${id}`, 2 * QUARTERS_PER_HOUR);
  forEachDay(weather.span, (day, first, end, local) => {
    const draw = chance(spikes, day) / SPIKE_DAYS;
    const spike = draw < 1 ? (250 + 500 * draw) * (0.5 + coldOf(day)) : 0;
    for (let i = first; i < end; i++) {
      const peak = spike && peakAt(((local + i) % QUARTERS_PER_DAY) / QUARTERS_PER_HOUR);
      const euros = level * load[i] * load[i] - 52 * wind[i] - 28 * sun[i] + 6 * values[i] + spike * peak;
      values[i] = Math.floor(100 * euros + 0.5);
    }
  });
  return holdHourly(values, weather.span, QUARTER_DAY_AHEAD);
}

function directions(weather: Weather, mba: Mba): Float64Array {
  const shortage = weather.shortage(mba.id);
  const values = zeros(shortage.length);
  for (let i = 0; i < values.length; i++) values[i] = shortage[i] > 0.25 ? 1 : shortage[i] < -0.25 ? -1 : 0;
  return holdHourly(values, weather.span, QUARTER_IMBALANCE_PRICES);
}

/** The spot price, and a premium when regulation goes this way. */
function regulationPrices(
  weather: Weather,
  mba: Mba,
  way: number,
  spot: Float64Array,
  main: Float64Array,
): Float64Array {
  const stream = weather.stream(`premium/${mba.id}`);
  const values = zeros(spot.length);
  for (let i = 0; i < values.length; i++) {
    values[i] = spot[i];
    if (main[i] !== way) continue;
    const draw = chance(stream, weather.span.from + i);
    values[i] += way * Math.round(100 * (2 + 30 * draw * draw + (draw > 0.99 ? 400 : 0)));
  }
  return holdHourly(values, weather.span, QUARTER_IMBALANCE_PRICES);
}

/** In euro cents. `other` gives another generated price of the same MBA. */
export function generatePrices(
  weather: Weather,
  mba: Mba,
  price: Series<'price'>,
  other: (type: typeof SPOT | typeof MAIN_DIRECTION) => Float64Array,
): Float64Array {
  const area = weather.realism.has('history') && areaOf(mba);
  if (price.type === SPOT) return area ? dayAheadPrices(weather, area) : spotPrices(weather, mba);
  if (price.type === MAIN_DIRECTION) return area ? mainDirections(weather, area) : directions(weather, mba);
  const spot = other(SPOT);
  if (price.type === UP_PRICE || price.type === DOWN_PRICE) {
    const [way, main] = [price.type === UP_PRICE ? 1 : -1, other(MAIN_DIRECTION)];
    return area
      ? mfrrPrices(weather, area, way, spot, main)
      : regulationPrices(weather, mba, way, spot, main);
  }
  // The auctions and the North Sea Link stay near the spot price.
  const values = weather
    .noise(price.key, QUARTERS_PER_HOUR)
    .map((drift, i) => spot[i] + Math.round((area ? 100 + 0.12 * Math.abs(spot[i]) : 700) * drift));
  return price.type === 'A06' ? holdHourly(values, weather.span, Infinity) : values;
}

/** What a euro buys. It has four decimals, and changes once a day. */
export function generateRates(weather: Weather, currency: Currency): Float64Array {
  const { rate, drift } = PER_EURO[currency];
  const values = zeros(lengthOf(weather.span));
  const hasHistory = weather.realism.has('history');
  const stream = weather.stream(`rate/${currency}`);
  forEachDay(weather.span, (day, first, end) => {
    const [level] = noise(stream, { from: day, to: day + 1 }, 60);
    const today = hasHistory ? rateOf(currency, day) * (1 + (drift * level) / 3) : undefined;
    values.fill(
      Math.round(today ? 10_000 * today : 10_000 * rate * (1 + drift * level)) / 10_000,
      first,
      end,
    );
  });
  return values;
}

/** Euro cents for a megawatt held for an hour. */
export function generateCapacityPrices(weather: Weather, capacity: Series): Float64Array {
  const values = weather
    .noise(`price of ${capacity.key}`, 6 * QUARTERS_PER_HOUR)
    .map((drift) => Math.round(1400 + 1000 * drift));
  return holdHourly(values, weather.span, Infinity);
}
