import { DOWN, UP } from '../codes/codes.js';
import type { Direction } from '../codes/codes.js';
import { generateRates } from '../series/generated-prices.js';
import { applyPin } from '../series/pins.js';
import { round } from '../series/quantity.js';
import { DOWN_PRICE, MAIN_DIRECTION, SPOT, UP_PRICE, series } from '../series/series.js';
import type { Balance, PriceType, Series } from '../series/series.js';
import { balancingPrice } from './balancing-price.js';
import type { Books, Deviation } from './books.js';
import type { SeriesReader } from './series-reader.js';

const SALES_AND_PURCHASE: Record<Balance, [sales: PriceType, purchase: PriceType]> = {
  single: ['Z74', 'Z75'],
  consumption: ['B23', 'B23'],
  production: ['B24', 'B25'],
};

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
  return Object.values(SALES_AND_PURCHASE).flat().includes(type) ? [UP, DOWN] : undefined;
}

/** Keeps its distance to a pinned spot price, so that the down price stays below and the up price above. */
function regulationPrice({ generator, books, span }: SeriesReader, wanted: Series): Float64Array {
  const spot = series.price(wanted.id, SPOT);
  const pins = books.pins.get(spot.key);
  if (!pins) return generator.values(wanted);
  const generated = generator.values(spot);
  const pinned = generated.slice();
  for (const pin of pins) applyPin(pinned, span, pin);
  return generator.values(wanted).map((value, i) => value + (pinned[i] - generated[i] || 0));
}

export function price(ledger: SeriesReader, wanted: Series<'price'>): Float64Array {
  const { id, type, currency, auction } = wanted;
  if (currency !== 'EUR') {
    const euros = ledger.values(series.price(id, type, 'EUR', auction));
    if (type === MAIN_DIRECTION) return euros;
    return generateRates(ledger.generator.weather, currency).map((rate, i) => round(rate * euros[i]));
  }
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
