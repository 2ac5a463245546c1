import { DOWN, UP } from '../codes/codes.js';
import type { Direction } from '../codes/codes.js';
import { generateRates } from '../series/generated-prices.js';
import { applyPin } from '../series/pins.js';
import { round } from '../series/quantity.js';
import { DOWN_PRICE, MAIN_DIRECTION, SPOT, UP_PRICE, series } from '../series/series.js';
import type { PriceType, Series } from '../series/series.js';
import { balancingPrice } from './balancing-price.js';
import type { Ledger } from './ledger.js';

/** The directions in which each imbalance price follows regulation. Otherwise it is the spot price. */
const FOLLOWS: { [Type in PriceType]?: readonly Direction[] } = {
  Z74: [UP, DOWN],
  Z75: [UP, DOWN],
  B23: [UP, DOWN],
  B24: [DOWN],
  B25: [UP],
};

/** Keeps its distance to a pinned spot price, so that the down price stays below and the up price above. */
function regulationPrice({ generator, books, span }: Ledger, wanted: Series): Float64Array {
  const spot = series.price(wanted.id, SPOT);
  const pins = books.pins.get(spot.key);
  if (!pins) return generator.values(wanted);
  const generated = generator.values(spot);
  const pinned = generated.slice();
  for (const pin of pins) applyPin(pinned, span, pin);
  return generator.values(wanted).map((value, i) => value + (pinned[i] - generated[i] || 0));
}

export function price(ledger: Ledger, wanted: Series<'price'>): Float64Array {
  const { id, type, currency, auction } = wanted;
  if (currency !== 'EUR') {
    const euros = ledger.values(series.price(id, type, 'EUR', auction));
    if (type === MAIN_DIRECTION) return euros;
    return generateRates(ledger.generator.weather, currency).map((rate, i) => round(rate * euros[i]));
  }
  if (type === UP_PRICE || type === DOWN_PRICE) return regulationPrice(ledger, wanted);
  const follows = FOLLOWS[type];
  if (!follows) return ledger.generator.values(wanted);
  const [spot, main] = ([SPOT, MAIN_DIRECTION] as const).map((each) => ledger.values(series.price(id, each)));
  const [up, down] = ([UP, DOWN] as const).map((way) =>
    follows.includes(way) ? balancingPrice(ledger, id, way) : spot,
  );
  const values = ledger.zeros();
  for (let i = 0; i < values.length; i++) values[i] = main[i] > 0 ? up[i] : main[i] < 0 ? down[i] : spot[i];
  return values;
}
