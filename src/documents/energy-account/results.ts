import { ACTIVE_ENERGY } from '../../codes/codes.js';
import type { Code, Currency } from '../../codes/codes.js';
import type { Series } from '../../series/series.js';
import { imbalanceAmounts } from '../../settlement/amounts.js';
import { perIsp } from '../../settlement/imbalance.js';
import type { Ledger } from '../../settlement/ledger.js';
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

export function deviationColumns(series: Series): MeasuredColumn[] {
  const read = (ledger: Ledger): Float64Array => perIsp(ledger, ledger.values(series));
  return [
    {
      element: 'InQty',
      decimals: ENERGY_DECIMALS,
      combine: 'deficit',
      key: `deficit of ${series.key}`,
      read,
    },
    {
      element: 'OutQty',
      decimals: ENERGY_DECIMALS,
      combine: 'surplus',
      key: `surplus of ${series.key}`,
      read,
    },
  ];
}

export function imbalanceColumns(
  series: Series<'imbalance'>,
  currency: Currency,
  paymentSign: 'negative' | 'positive',
): MeasuredColumn[] {
  const amount = {
    ...amountColumn((ledger) => imbalanceAmounts(ledger, series, currency)),
    key: `${currency} for ${series.key}`,
  };
  return [...deviationColumns(series), paymentSign === 'negative' ? amount : negated(amount)];
}
