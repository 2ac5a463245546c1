import type { Market } from '../market/market.js';
import type { Pins } from '../series/pins.js';
import type { ReportedValues } from '../series/reported.js';

/** Everything that the value of a series depends on. */
export interface Books {
  seed: number;
  market: Market;
  /** The market that generated values follow. */
  generating: Market;
  reported: ReportedValues;
  pins: Pins;
  /** Totals of whole months. They are dropped when anything above changes. */
  totals: Map<string, number>;
}
