import type { Problem } from '../input/input-error.js';
import type { Source } from '../input/source.js';
import type { Market } from '../market/market.js';
import type { Series } from '../series/series.js';
import type { Quarter, Span } from '../time/span.js';
import type { Unit } from './data-units.js';
import type { DataChange } from './scenario.js';

/** A series that a `data` entry may set, for a span in which its owners stay the same. */
export interface Target {
  series: Series;
  span: Span;
  /** Its value of each request attribute that filters. */
  filters: object;
}

/**
 * Finds the series of an INFS flow that a filter lets through, as the same objects each time. Throws an InputError
 * for a wrong filter.
 */
export type SeriesFinder = (market: Market, change: Source<DataChange>) => Target[];
export type TargetFinder = (change: Source<DataChange>) => Target[];

/** Numbers as the user gave them, and the series that get them. */
export interface Assignment {
  entry: Source<DataChange>;
  targets: Target[];
  /** In each, the values start at `origin`, cover `step` quarters, and repeat until the span ends. */
  runs: { span: Span; origin: Quarter; step: number; values: Float64Array }[];
  unit?: Unit;
  /** Where the unit was given. */
  unitPlace?: Problem;
  /** A sentence that says which times a file has. */
  extent?: string;
}
