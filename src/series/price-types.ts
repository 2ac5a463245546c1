import type { Mba } from '../market/entities.js';
import { INTRADAY_AUCTIONS, NORTH_SEA_LINK, SINGLE_BALANCE } from '../market/milestones.js';
import { ALWAYS, since, until } from '../time/span.js';
import type { Span } from '../time/span.js';
import type { PriceType } from './series.js';

const SPANS: { [Type in PriceType]?: Span } = {
  A06: since(NORTH_SEA_LINK),
  A69: since(INTRADAY_AUCTIONS),
  B23: until(SINGLE_BALANCE),
  B24: until(SINGLE_BALANCE),
  B25: until(SINGLE_BALANCE),
  Z74: since(SINGLE_BALANCE),
  Z75: since(SINGLE_BALANCE),
};

/** When an MBA has a kind of price. The North Sea Link lands in NO2. */
export function spanOfPrice(mba: Mba, type: PriceType): Span {
  return type === 'A06' && mba.code !== '10YNO-2--------T' ? until(0) : (SPANS[type] ?? ALWAYS);
}

/** The Direction that stands for each main direction. */
export const DIRECTION_CODES = new Map([
  [1, 'A01'],
  [-1, 'A02'],
  [0, 'A04'],
]);
