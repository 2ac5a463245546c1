import { DOWN, UP } from '../codes/codes.js';
import type { Direction } from '../codes/codes.js';
import { generateRates } from '../series/generated-prices.js';
import { round } from '../series/quantity.js';
import { DOWN_PRICE, MAIN_DIRECTION, SPOT, UP_PRICE, series } from '../series/series.js';
import type { Balance, PriceType, Series } from '../series/series.js';
import { balancingPrice } from './balancing-price.js';
import type { Books, Deviation } from './books.js';
import { applyPins, pricesGivenIn } from './pinned-prices.js';
import type { SeriesReader } from './series-reader.js';

const SALES_AND_PURCHASE: Record<Balance, [sales: PriceType, purchase: PriceType]> = {
  single: ['Z74', 'Z75'],
  consumption: ['B23', 'B23'],
  production: ['B24', 'B25'],
};
const IMBALANCE_PRICES = Object.values(SALES_AND_PURCHASE).flat();

/** The price that a surplus gets in a balance, and the price that a deficit pays. */
export function pricesOfBalance({ salesPrice }: Books, balance: Balance): Record<Deviation, PriceType> {
  const [sales, purchase] = SALES_AND_PURCHASE[balance];
  return salesPrice === 'surplus'
    ? { surplus: sales, deficit: purchase }
    : { surplus: purchase, deficit: sales };
}

/** The main directions in which an imbalance price leaves the spot price, or undefined for any other price. */
function directionsOf(books: Books, type: PriceType): Direction[] | undefined {
  // Production had two prices, and never gained from helping the system.
  const { surplus, deficit } = pricesOfBalance(books, 'production');
  if (type === surplus) return [DOWN];
  if (type === deficit) return [UP];
  return IMBALANCE_PRICES.includes(type) ? [UP, DOWN] : undefined;
}

/** Keeps its distance to a pinned spot price, so that the down price stays below and the up price above. */
function regulationPrice({ generator, books }: SeriesReader, wanted: Series): Float64Array {
  const spot = series.price(wanted.id, SPOT);
  const pins = books.pins.get(spot.key);
  if (!pins) return generator.values(wanted);
  const generated = generator.values(spot);
  const pinned = generated.slice();
  applyPins(pinned, generator.weather, pins);
  return generator.values(wanted).map((value, i) => value + (pinned[i] - generated[i] || 0));
}

function convertedPrice(
  ledger: SeriesReader,
  { id, type, currency, auction }: Series<'price'>,
): Float64Array {
  const { weather } = ledger.generator;
  const inEuros = series.price(id, type, 'EUR', auction);
  const euros = ledger.values(inEuros);
  if (type === MAIN_DIRECTION) return euros;
  const values = generateRates(weather, currency).map((rate, i) => round(rate * euros[i]));
  // A price that equals one which a scenario gave in this currency equals it here too.
  const followed: PriceType[] = directionsOf(ledger.books, type)
    ? [SPOT, DOWN_PRICE, UP_PRICE]
    : type === UP_PRICE || type === DOWN_PRICE
      ? [SPOT]
      : [];
  for (const source of [...followed.map((each) => series.price(id, each)), inEuros]) {
    const pins = ledger.books.pins.get(source.key);
    if (!pins?.some((pin) => pin.currency === currency)) continue;
    const theirs = ledger.values(source);
    pricesGivenIn(currency, weather, pins).forEach((given, i) => {
      if (!Number.isNaN(given) && theirs[i] === euros[i]) values[i] = given;
    });
  }
  return values;
}

export function price(ledger: SeriesReader, wanted: Series<'price'>): Float64Array {
  const { id, type, currency } = wanted;
  if (currency !== 'EUR') return convertedPrice(ledger, wanted);
  if (type === UP_PRICE || type === DOWN_PRICE) return regulationPrice(ledger, wanted);
  const follows = directionsOf(ledger.books, type);
  if (!follows) return ledger.generator.values(wanted);
  const [spot, main] = ([SPOT, MAIN_DIRECTION] as const).map((each) => ledger.values(series.price(id, each)));
  const [up, down] = ([UP, DOWN] as const).map((way) =>
    follows.includes(way) ? balancingPrice(ledger, id, way) : spot,
  );
  const values = ledger.zeros();
  for (let i = 0; i < values.length; i++) values[i] = main[i] > 0 ? up[i] : main[i] < 0 ? down[i] : spot[i];
  return values;
}
