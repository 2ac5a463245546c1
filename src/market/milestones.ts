import { midnight } from '../time/cet.js';
import { startOf } from '../time/span.js';
import { RETIRED_ASSET_TYPES } from '../codes/codes.js';

export const GO_LIVE = midnight('2017-05-01');
/** It began in this month. The day is assumed. */
export const FFR_START = midnight('2020-05-01');
export const NORTH_SEA_LINK = midnight('2021-10-01');
export const SINGLE_BALANCE = midnight('2021-11-01');
export const FCR_D_DOWN = midnight('2022-01-01');
export const BSP_GO_LIVE = midnight('2022-10-10');
export const QUARTER_ISP = midnight('2023-05-22');
export const A59_ACCEPTED = midnight('2024-02-01');
export const SWEDISH_MERGED_PRODUCTION = midnight('2024-04-01');
/** Finland's imbalance price begins to follow aFRR as well as mFRR. */
export const FINNISH_AFRR_PRICING = midnight('2024-06-12');
export const INTRADAY_AUCTIONS = midnight('2024-06-14');
/** mFRR is activated automatically, and gets its second reason codes. Norway begins to report capacity. */
export const MFRR_ACTIVATION_MARKET = midnight('2025-03-04');
export const QUARTER_IMBALANCE_PRICES = midnight('2025-03-19');
/** The Handbook has this rule in May 2025, and not yet in October 2024. The day is assumed. */
export const DANISH_AFRR_PRICING = midnight('2025-03-19');
export const QUARTER_DAY_AHEAD = midnight('2025-10-01');
/** Finland's price becomes the volume-weighted mean of the two, as of the Handbook 5.4 of this date. */
export const FINNISH_WEIGHTED_PRICING = midnight('2026-06-01');
const CODE_SWITCH = midnight('2025-10-01');

/** Codes follow the clock, whatever the delivery period. */
export const usesNewCodes = (now: number): boolean => now >= startOf(CODE_SWITCH);

export function assetTypeAt(type: string, now: number): string {
  const retired = Object.keys(RETIRED_ASSET_TYPES).find((code) => RETIRED_ASSET_TYPES[code] === type);
  return usesNewCodes(now) ? type : (retired ?? type);
}

export const bilateralProcessAt = (now: number): string => (usesNewCodes(now) ? 'A59' : 'Z05');
