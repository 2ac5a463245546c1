import type { Generator } from '../series/generator.js';
import type { Series } from '../series/series.js';
import type { Term } from '../series/terms.js';
import type { Span } from '../time/span.js';
import type { Books } from './books.js';

/** The ledger as its formulas see it: they read other series through it, and it calls them. */
export interface SeriesReader {
  readonly books: Books;
  readonly span: Span;
  readonly generator: Generator;
  values(series: Series): Float64Array;
  overlay(series: Series, values: Float64Array): Float64Array;
  zeros(): Float64Array;
  sum(terms: readonly Term[], factor?: number): Float64Array;
}
