import { UP } from '../codes/codes.js';
import type { Currency } from '../codes/codes.js';
import { AFRR } from '../market/reserves.js';
import { generateCapacityPrices } from '../series/generated-prices.js';
import { round } from '../series/quantity.js';
import { DOWN_PRICE, UP_PRICE, series } from '../series/series.js';
import type { Series } from '../series/series.js';
import { piecewise } from '../series/terms.js';
import { QUARTERS_PER_HOUR } from '../time/span.js';
import { afrrEnergyPrice } from './balancing-price.js';
import { perIsp } from './imbalance.js';
import type { Ledger } from './ledger.js';
import { pricesOfBalance } from './prices.js';

// Amounts are in cents, rounded in each ISP. A positive one is paid to the party.

const MEGA = 1_000_000;

export function imbalanceAmounts(
  ledger: Ledger,
  imbalance: Series<'imbalance'>,
  currency: Currency,
): Float64Array {
  const types = pricesOfBalance(ledger.books, imbalance.balance);
  const [surplus, deficit] = [types.surplus, types.deficit].map((type) =>
    ledger.values(series.price(imbalance.mba, type, currency)),
  );
  const energy = perIsp(ledger, ledger.values(imbalance));
  const amounts = ledger.zeros();
  for (let i = 0; i < amounts.length; i++)
    amounts[i] = round((energy[i] * (energy[i] > 0 ? surplus[i] : deficit[i])) / MEGA);
  return amounts;
}

/** The amount that the latest report gave, or else the calculated one. */
function orReported(ledger: Ledger, reserves: Series, calculated: Float64Array): Float64Array {
  const amounts = ledger.overlay(series.amount(reserves), calculated);
  return amounts === calculated
    ? amounts
    : amounts.map((amount, i) => (Number.isNaN(amount) ? calculated[i] : amount));
}

/**
 * The provider sells up-regulation at the up price, and buys down-regulation at the down price. aFRR has prices of
 * its own where they are reported or generated.
 */
export function activationAmounts(ledger: Ledger, activation: Series<'activation'>): Float64Array {
  const reserve = ledger.books.market.get('activatedReserves', activation.id);
  const isUp = activation.direction === UP;
  const prices = piecewise(reserve?.regulationObject.mba ?? [], ledger.span, ({ id }) =>
    reserve?.businessType === AFRR
      ? afrrEnergyPrice(ledger, id, activation.direction)
      : ledger.values(series.price(id, isUp ? UP_PRICE : DOWN_PRICE)),
  );
  const amounts = perIsp(ledger, ledger.values(activation)).map((energy, i) =>
    round(((isUp ? 1 : -1) * energy * prices[i]) / MEGA),
  );
  return orReported(ledger, activation, amounts);
}

export function capacityAmounts(ledger: Ledger, capacity: Series): Float64Array {
  const prices = generateCapacityPrices(ledger.generator.weather, capacity);
  const amounts = ledger
    .values(capacity)
    .map((watts, i) => round((watts * prices[i]) / MEGA / QUARTERS_PER_HOUR));
  return orReported(ledger, capacity, amounts);
}
