import { FIRST_YEAR, LAST_YEAR, formatQuarter, parseInstant } from '../time/iso.js';
import { ALWAYS, clip, quarterAt, union } from '../time/span.js';
import type { Span } from '../time/span.js';
import { always } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import type { Field } from './fields.js';
import type { Entry } from './market-file.js';

// How a market file writes time, and the way between that and spans.

export interface Dates {
  from?: string;
  to?: string;
}

const HOUR_MS = 3_600_000;

export const DATE_HINT = `a date such as 2024-01-31, or a whole hour such as 2024-01-31T12:00Z, from ${FIRST_YEAR} to ${LAST_YEAR}`;

export const isDate = (text: string): boolean => (parseInstant(text) ?? 1) % HOUR_MS === 0;

export function spanOf({ from, to }: Dates): Span {
  const at = (date: string): number => quarterAt(parseInstant(date) ?? NaN);
  return { from: from ? at(from) : ALWAYS.from, to: to ? at(to) : ALWAYS.to };
}

export function datesOf({ from, to }: Span): Dates {
  return {
    ...(from > ALWAYS.from && { from: formatQuarter(from) }),
    ...(to < ALWAYS.to && { to: formatQuarter(to) }),
  };
}

/** An entry is valid in its `periods`, as far as they lie between its `from` and `to`. */
export function readValidity(entry: Dates & { periods?: Dates[] }): Span[] {
  return clip(union(entry.periods?.map(spanOf) ?? [ALWAYS]), spanOf(entry));
}

/** The keys of a patch that give an entry this validity, whatever it had. */
export function writeValidity(validity: readonly Span[]): Entry {
  const written = validity.length === 1 ? datesOf(validity[0]) : { periods: validity.map(datesOf) };
  return { from: null, to: null, periods: null, ...written };
}

/** The key under which each step of a dated list has its value. */
export const stepKeyOf = ({ kind }: Field): string => (kind === 'relation' ? 'id' : 'value');

/** A key that is written as one value for all time, or as a list of dated ones. A relation's values are ids. */
export function readTimeline(written: unknown, field: Field): Timeline<unknown> {
  const value = written ?? field.fallback;
  if (!Array.isArray(value)) return value === undefined ? [] : always(value);
  return (value as (Dates & Entry)[]).map((step) => ({ ...spanOf(step), value: step[stepKeyOf(field)] }));
}

export function writeTimeline(timeline: Timeline<unknown>, field: Field): unknown {
  const steps = timeline.map((step) => ({ [stepKeyOf(field)]: step.value, ...datesOf(step) }));
  return steps.length === 1 && !steps[0].from && !steps[0].to ? timeline[0].value : steps;
}
