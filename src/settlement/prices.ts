import { generateRates } from '../series/generated-prices.js';
import { applyPin } from '../series/pins.js';
import { round } from '../series/quantity.js';
import { DOWN_PRICE, MAIN_DIRECTION, SPOT, UP_PRICE, series } from '../series/series.js';
import type { PriceType, Series } from '../series/series.js';
import type { Ledger } from './ledger.js';

/** Each imbalance price in an up and in a down period. With no main direction, all are the spot price. */
export const IMBALANCE_PRICES: { [Type in PriceType]?: [up: PriceType, down: PriceType] } = {
  Z74: [UP_PRICE, DOWN_PRICE],
  Z75: [UP_PRICE, DOWN_PRICE],
  B23: [UP_PRICE, DOWN_PRICE],
  B24: [SPOT, DOWN_PRICE],
  B25: [UP_PRICE, SPOT],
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
  const rule = IMBALANCE_PRICES[type];
  if (currency !== 'EUR') {
    const euros = ledger.values(series.price(id, type, 'EUR', auction));
    if (type === MAIN_DIRECTION) return euros;
    return generateRates(ledger.generator.weather, currency).map((rate, i) => round(rate * euros[i]));
  }
  if (type === UP_PRICE || type === DOWN_PRICE) return regulationPrice(ledger, wanted);
  if (!rule) return ledger.generator.values(wanted);
  const [up, down, spot, main] = ([...rule, SPOT, MAIN_DIRECTION] as const).map((each) =>
    ledger.values(series.price(id, each)),
  );
  const values = ledger.zeros();
  for (let i = 0; i < values.length; i++) values[i] = main[i] > 0 ? up[i] : main[i] < 0 ? down[i] : spot[i];
  return values;
}
