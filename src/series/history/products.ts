import { DOWN } from '../../codes/codes.js';
import type { Direction, PxProcess } from '../../codes/codes.js';
import type { ActivatedReserve, CapacityReserve } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import {
  DANISH_AFRR_PRICING,
  FCR_D_DOWN,
  FFR_START,
  FINNISH_AFRR_PRICING,
  INTRADAY_AUCTIONS,
  MFRR_ACTIVATION_MARKET,
  NORTH_SEA_LINK,
  SWEDISH_MERGED_PRODUCTION,
} from '../../market/milestones.js';
import { FCR_D, FFR, MFRR } from '../../market/reserves.js';
import type { Quarter } from '../../time/span.js';
import type { Realism } from '../realism.js';
import type { Series } from '../series.js';

/** Something that eSett has not always settled. The name fits in "values of …". */
export interface Product {
  name: string;
  from: Quarter;
}

const TRADES: Partial<Record<PxProcess, Product>> = {
  A02: { name: 'the intraday auctions', from: INTRADAY_AUCTIONS },
  Z15: { name: 'the North Sea Link', from: NORTH_SEA_LINK },
};

function ofReserve(reserve: ActivatedReserve | CapacityReserve, direction: Direction): Product | undefined {
  // The latest start comes first.
  if ('mba' in reserve) {
    if (reserve.mba.country === 'NO')
      return { name: 'Norwegian reserve capacity', from: MFRR_ACTIVATION_MARKET };
  } else if (reserve.businessType === MFRR && reserve.secondReasonCode) {
    return { name: 'mFRR with a second reason code', from: MFRR_ACTIVATION_MARKET };
  }
  if (FCR_D.includes(reserve.reasonCode) && direction === DOWN)
    return { name: 'FCR-D down', from: FCR_D_DOWN };
  return reserve.reasonCode === FFR ? { name: 'FFR', from: FFR_START } : undefined;
}

/** The product that a series is of, if `history` gives it a start. */
export function productOf(market: Market, series: Series, realism: Realism): Product | undefined {
  if (!realism.has('history')) return undefined;
  switch (series.kind) {
    case 'activation':
    case 'capacity': {
      const reserve = market.get(
        series.kind === 'capacity' ? 'capacityReserves' : 'activatedReserves',
        series.id,
      );
      return reserve && ofReserve(reserve, series.direction);
    }
    case 'mergedProduction': {
      const mga = market.get('mergedProduction', series.id)?.mga.at(0)?.value;
      return mga?.mba.at(0)?.value.country === 'SE'
        ? { name: 'Swedish merged production', from: SWEDISH_MERGED_PRODUCTION }
        : undefined;
    }
    case 'pxTrade':
      return TRADES[market.get('pxTrades', series.id)?.processType ?? 'A01'];
    case 'pxFlow':
      return TRADES[series.process];
    default:
      return undefined;
  }
}

/** The first quarter for which a series is generated, which may be never. */
export function generatedFrom(market: Market, series: Series, realism: Realism): Quarter {
  if (series.kind !== 'afrrPrice') return productOf(market, series, realism)?.from ?? 0;
  // Only `history` has aFRR prices, and only where they can set the imbalance price.
  const country =
    realism.has('history') && series.currency === 'EUR' && market.get('mbas', series.id)?.country;
  return country === 'DK' ? DANISH_AFRR_PRICING : country === 'FI' ? FINNISH_AFRR_PRICING : Infinity;
}
