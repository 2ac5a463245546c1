import type { Mba } from '../market/entities.js';
import { QUARTER_ISP } from '../market/milestones.js';
import { RESERVE_TYPES } from '../market/reserves.js';
import { series } from '../series/series.js';
import type { Series } from '../series/series.js';
import { addInto, productionIn, termsOf, termsOfBalance, termsOfMga } from '../series/terms.js';
import { QUARTERS_PER_HOUR } from '../time/span.js';
import type { SeriesReader } from './series-reader.js';

/** Each value by its ISP. While that was an hour, its first quarter holds the net of all four. */
export function perIsp(ledger: SeriesReader, values: Float64Array): Float64Array {
  const end = Math.min(values.length, QUARTER_ISP - ledger.span.from);
  if (end <= 0) return values;
  const net = values.slice();
  for (let i = 0; i < end; i += QUARTERS_PER_HOUR) {
    net[i] = (values[i] || 0) + (values[i + 1] || 0) + (values[i + 2] || 0) + (values[i + 3] || 0);
    net[i + 1] = net[i + 2] = net[i + 3] = 0;
  }
  return net;
}

/** Only Finland settles misdelivery (Handbook 6.1.3). */
export const settlesMisdelivery = ({ country }: Mba): boolean => country === 'FI';

/** The reserves activated on a regulation object, or those delivered where that is reported, less misdelivery. */
export function adjustment(ledger: SeriesReader, { id, direction }: Series<'adjustment'>): Float64Array {
  const { market, reported } = ledger.books;
  const total = ledger.zeros();
  const owner = market.get('regulationObjects', id);
  if (!owner) return total;
  for (const type of RESERVE_TYPES) {
    const reserves = market
      .within('activatedReserves', owner)
      .filter(({ businessType }) => businessType === type);
    const misdelivery = series.misdelivery(owner, type, direction);
    for (const step of owner.mba) {
      if (settlesMisdelivery(step.value) && reported.has(misdelivery.key))
        addInto(total, ledger.span, ledger.values(misdelivery), -1, step);
    }
    const delivered = series.delivered(owner, type, direction);
    if (reserves.length === 0 && !reported.has(delivered.key)) continue;
    const activated = ledger.sum(
      reserves.flatMap((it) => termsOf(series.activation(it, direction), it.validity)),
    );
    addInto(total, ledger.span, ledger.overlay(delivered, activated), 1, ledger.span);
  }
  return total;
}

/** The term of the BRP that answers for an MGA: minus the MGA's residual. */
export function mgaImbalance(ledger: SeriesReader, { id }: Series): Float64Array {
  const { market } = ledger.books;
  const mga = market.get('mgas', id);
  return ledger.sum(mga ? termsOfMga(market, mga) : [], -1);
}

export function imbalance(ledger: SeriesReader, { id, mba, balance }: Series<'imbalance'>): Float64Array {
  return ledger.sum(termsOfBalance(ledger.books.market, id, mba, balance));
}

export function productionByType(
  ledger: SeriesReader,
  { id, assetType }: Series<'productionByType'>,
): Float64Array {
  const { market } = ledger.books;
  const mga = market.get('mgas', id);
  const production = (mga ? productionIn(market, mga) : []).filter((it) => it.assetType === assetType);
  return ledger.sum(production);
}
