import type { Period } from '../settlement/aggregate.js';
import { formatQuarter, formatSeconds } from '../time/iso.js';
import { GRIDS } from '../time/resolution.js';
import type { Resolution } from '../time/resolution.js';
import { startOf } from '../time/span.js';
import type { Quarter } from '../time/span.js';
import type { Quirk } from './quirk-names.js';

export type Quirks = ReadonlySet<Quirk>;

export const NO_QUIRKS: Quirks = new Set();

export const declarationFor = (quirks: Quirks): string =>
  `<?xml version="1.0" encoding="${quirks.has('utf16Declaration') ? 'utf-16' : 'utf-8'}"?>\n`;

export const prefixFor = (quirks: Quirks): string => (quirks.has('otherPrefixes') ? 'ns0:' : '');

export const timeFor = (quirks: Quirks, time: Date): string =>
  quirks.has('fractionalSeconds') ? time.toISOString().replace('Z', '0000Z') : formatSeconds(time.getTime());

export const boundaryFor = (quirks: Quirks, quarter: Quarter): string =>
  quirks.has('secondsInIntervals') ? formatSeconds(startOf(quarter)) : formatQuarter(quarter);

export const resolutionFor = (quirks: Quirks, resolution: Resolution): string =>
  resolution === 'PT1H' && quirks.has('pt60m') ? 'PT60M' : resolution;

export const isZeroAt = ({ columns }: Period, index: number): boolean =>
  columns.every((column) => column[index] === 0);

/** Cuts a Period in two. Where it has a run of zeros inside, that becomes the gap, so no energy is lost. */
function split(period: Period, resolution: Resolution, mayDropZeros: boolean): Period[] {
  const { length } = period.columns[0];
  if (length < 2) return [period];
  let end = 1;
  while (mayDropZeros && end < length - 1 && !isZeroAt(period, end)) end++;
  let start = end;
  while (mayDropZeros && start < length - 1 && isZeroAt(period, start)) start++;
  if (start === end) start = end = length >> 1;
  const grid = GRIDS[resolution];
  const first = grid.periodOf(period.span.from);
  const part = (from: number, to: number): Period => ({
    span: { from: grid.startOf(first + from), to: grid.startOf(first + to) },
    columns: period.columns.map((column) => column.subarray(from, to)),
  });
  return [part(0, end), part(start, length)];
}

export function periodsFor(
  quirks: Quirks,
  periods: readonly Period[],
  resolution: Resolution,
  mayDropZeros: boolean,
): readonly Period[] {
  return quirks.has('splitPeriods')
    ? periods.flatMap((period) => split(period, resolution, mayDropZeros))
    : periods;
}
