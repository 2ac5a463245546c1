import { UP } from '../codes/codes.js';
import type { Country, Direction } from '../codes/codes.js';
import type { ActivatedReserve } from '../market/entities.js';
import { DANISH_AFRR_PRICING, FINNISH_AFRR_PRICING, FINNISH_WEIGHTED_PRICING } from '../market/milestones.js';
import { AFRR, BALANCING_POWER, MFRR } from '../market/reserves.js';
import { round } from '../series/quantity.js';
import { DOWN_PRICE, UP_PRICE, series } from '../series/series.js';
import { termsOf } from '../series/terms.js';
import type { Quarter } from '../time/span.js';
import { common } from '../time/span.js';
import type { SeriesReader } from './series-reader.js';

/**
 * Handbook 7.1. From `afrr`, the higher of the mFRR and aFRR prices counts when up, and the lower when down. From
 * `weighted`, their volume-weighted mean counts if mFRR was activated. Before either, the mFRR price does.
 */
const RULES_FROM: Record<Country, { afrr: Quarter; weighted: Quarter }> = {
  DK: { afrr: DANISH_AFRR_PRICING, weighted: Infinity },
  FI: { afrr: FINNISH_AFRR_PRICING, weighted: FINNISH_WEIGHTED_PRICING },
  NO: { afrr: Infinity, weighted: Infinity },
  SE: { afrr: Infinity, weighted: Infinity },
};

/** The imbalance price of an MBA for the ISPs whose main direction is `direction`, in euro cents. */
export function balancingPrice(ledger: SeriesReader, mba: string, direction: Direction): Float64Array {
  const { market, reported } = ledger.books;
  const mfrr = ledger.values(series.price(mba, direction === UP ? UP_PRICE : DOWN_PRICE));
  const afrrPrice = series.afrrPrice(mba, direction);
  const country = market.get('mbas', mba)?.country;
  if (!country || !reported.has(afrrPrice.key)) return mfrr;

  const activated = (counts: (reserve: ActivatedReserve) => boolean): Float64Array =>
    ledger.sum(
      market
        .all('activatedReserves')
        .filter(counts)
        .flatMap((it) => {
          const here = it.regulationObject.mba.filter(({ value }) => value.id === mba);
          return termsOf(series.activation(it, direction), common(it.validity, here));
        }),
    );
  const mfrrEnergy = activated((it) => it.businessType === MFRR && it.reasonCode === BALANCING_POWER);
  const afrrEnergy = activated((it) => it.businessType === AFRR);
  const afrr = ledger.values(afrrPrice);
  const from = RULES_FROM[country];

  return mfrr.map((price, i) => {
    const quarter = ledger.span.from + i;
    // An ISP in which no aFRR was activated has no aFRR price.
    if (quarter < from.afrr || Number.isNaN(afrr[i])) return price;
    if (Number.isNaN(price)) return afrr[i];
    if (quarter >= from.weighted && mfrrEnergy[i] > 0)
      return round((price * mfrrEnergy[i] + afrr[i] * afrrEnergy[i]) / (mfrrEnergy[i] + afrrEnergy[i]));
    return direction === UP ? Math.max(price, afrr[i]) : Math.min(price, afrr[i]);
  });
}
