import { CURRENCIES } from '../codes/codes.js';
import type { Currency } from '../codes/codes.js';
import { InputError } from '../input/input-error.js';
import type { Source } from '../input/source.js';
import { factsOf } from '../series/kinds.js';
import { MAIN_DIRECTION } from '../series/series.js';
import type { Series } from '../series/series.js';
import { listOf, quote, suggest } from '../text/suggest.js';
import { QUARTERS_PER_HOUR } from '../time/span.js';
import type { DataChange } from './scenario.js';

export interface Unit {
  name: string;
  measures: 'energy' | 'power' | 'price';
  /** How many MWh, MW, or units of the currency per MWh it is. */
  size: number;
  currency?: Currency;
}

const PREFIXES = Object.entries({ '': 1e-6, k: 1e-3, M: 1, G: 1e3 });

export const UNITS: readonly Unit[] = [
  ...PREFIXES.map(([prefix, size]): Unit => ({ name: `${prefix}Wh`, measures: 'energy', size })),
  ...PREFIXES.map(([prefix, size]): Unit => ({ name: `${prefix}W`, measures: 'power', size })),
  ...CURRENCIES.flatMap((currency): Unit[] => [
    { name: `${currency}/MWh`, measures: 'price', size: 1, currency },
    { name: `${currency}/kWh`, measures: 'price', size: 1000, currency },
  ]),
];

export const unitNamed = (name: string): Unit | undefined =>
  UNITS.find((unit) => unit.name.toLowerCase() === name.toLowerCase());

/** Stored units in one unit of the wire: watt-hours in a MWh, watts in a MW, and cents. */
const STORED_UNITS = { energy: 1e6, power: 1e6, price: 100, money: 100 };

export const isDirection = (series: Series): boolean =>
  series.kind === 'price' && series.type === MAIN_DIRECTION;

/** Why a series cannot be given in a unit, if it cannot. Energy may be given as mean power. */
export function unitMismatch(series: Series, unit: Unit): string | undefined {
  const { measures } = factsOf(series);
  const fitting = UNITS.filter(
    (it) => it.measures === measures || (it.measures === 'power' && measures === 'energy'),
  );
  if (fitting.includes(unit)) return undefined;
  return `${unit.name} is not a unit of ${measures}. Use ${listOf(fitting.map(({ name }) => name))}`;
}

/** The stored units that 1 stands for, in a value that covers `step` quarters. */
export function scaleOf(series: Series, unit: Unit | undefined, step: number): number {
  if (isDirection(series)) return 1;
  const { measures } = factsOf(series);
  const hours = measures === 'energy' && unit?.measures === 'power' ? step / QUARTERS_PER_HOUR : 1;
  return STORED_UNITS[measures] * (unit?.size ?? 1) * hours;
}

/** The largest number that may be given in a unit: 100,000 MWh or MW, or a price of 1,000,000 for a MWh. */
export const largestIn = (unit: Unit | undefined): number =>
  Math.round((unit?.measures === 'price' ? 1e6 : 1e5) / (unit?.size ?? 1));

/** `unit`, or the one that the entry's filter gives by naming a Currency, as a request does. */
export function currencyUnit(entry: Source<DataChange>, unit: Unit | undefined): Unit | undefined {
  const currency = entry.data.filter?.Currency;
  if (currency === undefined) return unit;
  const named = unitNamed(`${currency}/MWh`);
  if (named && (!unit || unit.currency === named.currency)) return unit ?? named;
  const message = named
    ? `is ${currency}, but the values are in ${unit?.name}`
    : `${quote(currency)} is not known. ${suggest(currency, CURRENCIES)}`;
  throw new InputError(entry.problem(['filter', 'Currency'], message));
}
