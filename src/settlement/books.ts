import type { Market } from '../market/market.js';
import type { Pins } from '../series/pins.js';
import type { ReportedValues } from '../series/reported.js';

/** The two ways in which a BRP can be out of balance. */
export type Deviation = 'surplus' | 'deficit';

/** Everything that the value of a series depends on. */
export interface Books {
  seed: number;
  market: Market;
  /** The market that generated values follow. */
  generating: Market;
  reported: ReportedValues;
  pins: Pins;
  /** What the sales prices, B24 and Z74, apply to. The purchase prices apply to the other. */
  salesPrice: Deviation;
  /** Totals of whole months. They are dropped when anything above changes. */
  totals: Map<string, number>;
}
