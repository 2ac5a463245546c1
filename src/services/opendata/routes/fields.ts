import { ENERGY_DECIMALS, MONEY_DECIMALS } from '../../../documents/points.js';
import { SINGLE_BALANCE } from '../../../market/milestones.js';
import { dayAt, dayOf, daySpan } from '../../../time/cet.js';
import { since, until } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import type { Total } from '../measures.js';
import type { DataSet } from '../index.js';
import type { NumberField } from '../write-rows.js';

// What several data sets have in common.

type Value<Name extends string> = NumberField<Name>['value'];

export const energy = <Name extends string>(what: string, value: Value<Name>): NumberField<Name> => ({
  description: `${what}, in MWh`,
  decimals: ENERGY_DECIMALS,
  unit: 'MWh',
  value,
});

export const price = <Name extends string>(
  what: string,
  value: Value<Name>,
  currency = 'EUR',
): NumberField<Name> => ({
  description: `${what}, in ${currency}/MWh`,
  decimals: MONEY_DECIMALS,
  unit: `${currency}/MWh`,
  value,
});

/** The sum of those that are published. */
export function totalOf(totals: Record<string, Total>): number {
  let sum = 0;
  for (const name in totals) sum += totals[name].sum || 0;
  return sum;
}

interface Era {
  span: Span;
  otherwise: string;
}

export const singleBalance = (earlier: DataSet): Era => ({
  span: since(SINGLE_BALANCE),
  otherwise: `This data set begins with single balance, on 2021-11-01. ${earlier} has the time before.`,
});

export const twoBalances = (later: DataSet): Era => ({
  span: until(SINGLE_BALANCE),
  otherwise: `This data set ends at single balance, on 2021-11-01. ${later} has the time since.`,
});

export const lastDayOfTwoBalances = (now: number): Span =>
  daySpan(Math.min(dayAt(now), dayOf(SINGLE_BALANCE)) - 1);
