import type { Currency } from '../codes/codes.js';
import { generateRates } from '../series/generated-prices.js';
import { applyPin } from '../series/pins.js';
import type { Pin } from '../series/pins.js';
import { round } from '../series/quantity.js';
import type { Weather } from '../series/weather.js';
import { intersect, isEmpty } from '../time/span.js';

/** Lays pins over the values of the weather's span. Prices that were given in another currency become euros. */
export function applyPins(target: Float64Array, weather: Weather, pins: readonly Pin[]): void {
  const { span } = weather;
  const rates: Partial<Record<Currency, Float64Array>> = {};
  for (const pin of pins) {
    const part = intersect(span, pin.span);
    if (isEmpty(part)) continue;
    applyPin(target, span, pin);
    if (!pin.currency) continue;
    const rate = (rates[pin.currency] ??= generateRates(weather, pin.currency));
    for (let i = part.from - span.from; i < part.to - span.from; i++) target[i] = round(target[i] / rate[i]);
  }
}

/** The prices that were given in `currency`, and NaN elsewhere. By way of euro cents they would come back changed. */
export function pricesGivenIn(currency: Currency, { span }: Weather, pins: readonly Pin[]): Float64Array {
  const given = new Float64Array(span.to - span.from).fill(NaN);
  for (const pin of pins) applyPin(given, span, pin.currency === currency ? pin : { ...pin, values: [NaN] });
  return given;
}
