import type { Currency } from '../codes/codes.js';
import { intersect, runsOf } from '../time/span.js';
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
  values: ArrayLike<number>;
  /** Whether only some of the values are NaN. */
  hasGaps?: boolean;
  /** That of prices which were not given in euros. */
  currency?: Currency;
  /** Energy is split over its quarters, where a price or a capacity holds for each. */
  isEnergy: boolean;
}

export type Pins = ReadonlyMap<string, readonly Pin[]>;

/** Where `Pins` has the quality codes that a scenario gives a series. */
export const qualityKey = (seriesKey: string): string => `quality of ${seriesKey}`;

const valueAt = ({ origin, step, values }: Pin, quarter: number): number =>
  values[Math.floor((quarter - origin) / step) % values.length];

/** The parts of `span` in which a pin gives values, and does not remove them. */
export function valuedParts(pin: Pin, span: Span): Span[] {
  const part = intersect(pin.span, span);
  if (pin.hasGaps) return runsOf(part, (index) => !Number.isNaN(valueAt(pin, part.from + index)));
  return Number.isNaN(pin.values[0]) ? [] : [part];
}

export function applyPin(target: Float64Array | Uint8Array, span: Span, pin: Pin): void {
  const { origin, step, isEnergy } = pin;
  for (
    let quarter = Math.max(span.from, pin.span.from);
    quarter < Math.min(span.to, pin.span.to);
    quarter++
  ) {
    const value = valueAt(pin, quarter);
    target[quarter - span.from] = isEnergy ? shareOf(value, step, (quarter - origin) % step) : value;
  }
}
