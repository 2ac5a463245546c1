import { ACTIVE_ENERGY } from '../../codes/codes.js';
import type { Code, Currency } from '../../codes/codes.js';
import type { Series } from '../../series/series.js';
import { imbalanceAmounts } from '../../settlement/amounts.js';
import type { Deviation } from '../../settlement/books.js';
import { perIsp } from '../../settlement/imbalance.js';
import { unpricedImbalance } from '../../settlement/unpriced.js';
import { amountColumn, negated } from '../columns.js';
import type { MeasuredColumn } from '../columns.js';
import type { Fields } from '../model.js';
import { ENERGY_DECIMALS } from '../points.js';

// Settlement results read the same whether a party asks for them or eSett sends them.

export const IMBALANCE_TYPES = { single: 'A17', consumption: 'B15', production: 'B14' };
export const MGA_IMBALANCE = 'B29';

export const accountHeader = (isFinal: boolean): Fields => ({
  DocumentType: 'A12',
  DocumentStatus: isFinal ? 'A02' : 'A01',
  ProcessType: 'A06',
  ClassificationType: 'A02',
});

export const accountFields = (businessType: string, area: Code, brp: Code | undefined): Fields => ({
  BusinessType: businessType,
  Product: ACTIVE_ENERGY,
  ObjectAggregation: 'A01',
  Area: area,
  Party: brp,
  MeasurementUnit: 'MWH',
});

function quantityColumns(series: Series, inQty: Deviation): MeasuredColumn[] {
  const column = (element: string, combine: Deviation): MeasuredColumn => ({
    element,
    decimals: ENERGY_DECIMALS,
    combine,
    key: `${combine} of ${series.key}`,
    read: (ledger) => perIsp(ledger, ledger.values(series)),
  });
  return [column('InQty', inQty), column('OutQty', inQty === 'deficit' ? 'surplus' : 'deficit')];
}

/** For an MGA's imbalance, the guide says which is which, so no setting turns them. */
export const deviationColumns = (series: Series): MeasuredColumn[] => quantityColumns(series, 'deficit');

export function imbalanceColumns(
  series: Series<'imbalance'>,
  currency: Currency,
  { paymentSign, inQty }: { paymentSign: 'negative' | 'positive'; inQty: Deviation },
): MeasuredColumn[] {
  const amount = {
    ...amountColumn(
      (ledger) => imbalanceAmounts(ledger, series, currency),
      (ledger) => unpricedImbalance(ledger, series),
    ),
    key: `${currency} for ${series.key}`,
  };
  return [...quantityColumns(series, inQty), paymentSign === 'negative' ? amount : negated(amount)];
}
