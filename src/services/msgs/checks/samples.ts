import type { Block } from '../../../documents/model.js';
import { DIRECTION_CODES } from '../../../series/price-types.js';
import { SCALES, shareOf } from '../../../series/quantity.js';
import { DOES_NOT_EXIST, METERED } from '../../../series/reported.js';
import type { Report } from '../../../series/reported.js';
import { lengthOf } from '../../../time/span.js';
import type { CheckedPeriod } from './periods.js';
import { reject } from './rejection.js';
import { oneOf } from './values.js';

const QUALITIES = [21, 56, DOES_NOT_EXIST];

/** How to turn one element of each point into stored values. */
export interface SampleColumn {
  element: string;
  unit: string;
  decimals: number;
  /** The largest size of a value, in its unit. It keeps the sum of a year exact. */
  limit: number;
  /** Whether an hour's value is split over its quarters, or holds for each. */
  isSplit: boolean;
  factor?: 1 | -1;
  unsigned?: boolean;
  optional?: boolean;
}

export function energy(block: Block, unitElement: string, element: string): SampleColumn {
  const unit = oneOf(block, unitElement, ['MWH', 'KWH'], 'quantity');
  return unit === 'MWH'
    ? { element, unit, decimals: 6, limit: 1e5, isSplit: true }
    : { element, unit, decimals: 3, limit: 1e8, isSplit: true };
}

export function power(block: Block, unitElement: string, element: string): SampleColumn {
  return {
    element,
    unit: oneOf(block, unitElement, ['MAW'], 'quantity'),
    decimals: 6,
    limit: 1e5,
    isSplit: false,
  };
}

export const priceColumn = (element: string): SampleColumn => ({
  element,
  unit: 'a price',
  decimals: 2,
  limit: 1e6,
  isSplit: false,
});
export const amount: SampleColumn = {
  element: 'SettlementAmount',
  unit: 'an amount',
  decimals: 2,
  limit: 1e9,
  isSplit: true,
  optional: true,
};
export const direction: SampleColumn = {
  element: 'Direction',
  unit: 'a direction',
  decimals: 0,
  limit: 1,
  isSplit: false,
};

function directionOf(digits: number, offset: number): number {
  const known = [...DIRECTION_CODES].find(([, code]) => Number(code.slice(1)) === digits);
  return known?.[0] ?? reject('quantity', 'Direction must be A01 (up), A02 (down) or A04 (stable).', offset);
}

function numberOf(
  millionths: number,
  { element, unit, decimals, limit, unsigned }: SampleColumn,
  position: number,
  offset: number,
): number {
  const value = millionths / SCALES[6 - decimals];
  if (Number.isInteger(value) && Math.abs(millionths) <= limit * 1e6 && !(unsigned && value < 0))
    return value;
  const subject = `${element} at position ${position}`;
  if (Number.isFinite(value) && Math.abs(millionths) > limit * 1e6)
    reject('quantity', `${subject} is beyond ${limit}.`, offset);
  const flaw = Number.isInteger(value)
    ? 'must not be negative'
    : `has more than the ${decimals} decimals that ${unit} takes`;
  return reject('quantity', `${subject} ${flaw}.`, offset);
}

/** A period's values for each quarter, in whole watt-hours, watts or cents. */
export function samplesOf(
  { read, span, step, points }: CheckedPeriod,
  reading: SampleColumn,
): Omit<Report, 'key'> {
  const { element, isSplit, optional, factor = 1 } = reading;
  const values = new Float64Array(lengthOf(span));
  const qualities = new Uint8Array(values.length);
  const { [element]: column, QuantityQuality } = read.columns;
  for (let index = 0; index < points.length; index++) {
    const point = points[index];
    const offset = read.offsets[point];
    const code = QuantityQuality?.[point] ?? NaN;
    if (!Number.isNaN(code) && !QUALITIES.includes(code))
      reject(
        'quantity',
        `QuantityQuality at position ${index + 1} must be 21, 56 or 46, or be left out.`,
        offset,
      );
    const given = code === DOES_NOT_EXIST ? NaN : (column?.[point] ?? NaN);
    const isMissing = Number.isNaN(given);
    if (isMissing && !optional && code !== DOES_NOT_EXIST)
      reject('missing', `${element} is missing at position ${index + 1}.`, offset);
    const value = isMissing
      ? NaN
      : element === 'Direction'
        ? directionOf(given, offset)
        : factor * numberOf(given, reading, index + 1, offset);
    for (let quarter = 0; quarter < step; quarter++) {
      values[index * step + quarter] = isSplit ? shareOf(value, step, quarter) : value;
      qualities[index * step + quarter] = isMissing ? DOES_NOT_EXIST : code || METERED;
    }
  }
  return { from: span.from, values, qualities };
}
