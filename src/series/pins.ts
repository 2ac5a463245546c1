import type { Span } from '../time/span.js';
import { shareOf } from './quantity.js';

/** Values that a scenario holds a series to, whatever is generated or reported. */
export interface Pin {
  span: Span;
  /** The quarter at which the first value starts. */
  origin: number;
  /** Quarters for each value. */
  step: number;
  /** They repeat until the span ends. NaN removes the value. */
  values: readonly number[];
  /** Energy is split over its quarters, where a price or a capacity holds for each. */
  isEnergy: boolean;
}

export type Pins = ReadonlyMap<string, readonly Pin[]>;

export function applyPin(target: Float64Array, span: Span, pin: Pin): void {
  const { origin, step, values, isEnergy } = pin;
  for (
    let quarter = Math.max(span.from, pin.span.from);
    quarter < Math.min(span.to, pin.span.to);
    quarter++
  ) {
    const value = values[Math.floor((quarter - origin) / step) % values.length];
    target[quarter - span.from] = isEnergy ? shareOf(value, step, (quarter - origin) % step) : value;
  }
}
