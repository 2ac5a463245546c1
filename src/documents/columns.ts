import type { Series } from '../series/series.js';
import type { Measure } from '../settlement/aggregate.js';
import type { Column } from './model.js';
import { ENERGY_DECIMALS, MONEY_DECIMALS } from './points.js';

/** An element of each point, and how to work it out. */
export interface MeasuredColumn extends Column, Measure {}

export function energyColumn(element: string, series: Series): MeasuredColumn {
  return {
    element,
    key: series.key,
    decimals: ENERGY_DECIMALS,
    combine: 'sum',
    read: (ledger) => ledger.values(series),
  };
}

export function amountColumn(read: Measure['read'], withheld: Measure['withheld']): MeasuredColumn {
  return { element: 'SettlementAmount', decimals: MONEY_DECIMALS, combine: 'sum', read, withheld };
}

export function negated(column: MeasuredColumn): MeasuredColumn {
  return {
    ...column,
    key: column.key && `-${column.key}`,
    read: (ledger) => Float64Array.from(column.read(ledger), (value) => -value),
  };
}
