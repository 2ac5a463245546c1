import { Generator, MAX_KEPT_SERIES } from '../series/generator.js';
import { factsOf, isCalculated } from '../series/kinds.js';
import type { CalculatedSeries } from '../series/kinds.js';
import { applyPin, qualityKey } from '../series/pins.js';
import { METERED } from '../series/reported.js';
import { claimsOf } from '../series/series.js';
import type { Series } from '../series/series.js';
import { addInto } from '../series/terms.js';
import type { Term } from '../series/terms.js';
import { Weather } from '../series/weather.js';
import { zeros } from '../series/zeros.js';
import { lengthOf, overlaps, wholeHours } from '../time/span.js';
import type { Span } from '../time/span.js';
import { derivedAfrrPrice } from './balancing-price.js';
import type { Books } from './books.js';
import { adjustment, imbalance, mgaImbalance, productionByType } from './imbalance.js';
import { match } from './matching.js';
import { applyPins } from './pinned-prices.js';
import { markPreliminary, preliminaryValues } from './preliminary.js';
import { price } from './prices.js';
import type { SeriesReader } from './series-reader.js';

/**
 * Reads any series over one span, at the moment of the books: generated or derived, then reported, then pinned. Each
 * is worked out once.
 */
export class Ledger implements SeriesReader {
  /** Whole hours, since that was the settlement period at first. */
  readonly span: Span;
  readonly generator: Generator;
  readonly #kept = new Map<string, Float64Array>();

  constructor(
    readonly books: Books,
    span: Span,
  ) {
    this.span = wholeHours(span);
    this.generator = new Generator(books.generating, new Weather(books.seed, this.span, books.realism));
  }

  /** A value for each quarter, and NaN where it is missing. The array is shared: do not write to it. */
  values(series: Series): Float64Array {
    let values = this.#kept.get(series.key);
    if (!values) {
      values = this.overlay(series, this.#derive(series));
      if (this.#kept.size >= MAX_KEPT_SERIES) this.#kept.clear();
      this.#kept.set(series.key, values);
    }
    return values;
  }

  /** `values`, or a copy with what is reported and pinned for the series. */
  overlay({ key }: Series, values: Float64Array): Float64Array {
    const { reported, pins } = this.books;
    if (!reported.has(key) && !pins.has(key)) return values;
    const result = values.slice();
    reported.forEach(key, this.span, (index, value) => (result[index] = value));
    applyPins(result, this.generator.weather, pins.get(key) ?? []);
    return result;
  }

  /** The quality code of each quarter of a metered series, and 0 for metered. */
  qualities(series: Series): Uint8Array {
    const qualities = this.generator.qualities(series);
    markPreliminary(this, series, qualities);
    const reports = [series, ...claimsOf(series)];
    const visit = (use: (index: number, quality: number) => void): void => {
      for (const { key } of reports)
        this.books.reported.forEach(key, this.span, (i, _, quality) => use(i, quality));
    };
    visit((index) => (qualities[index] = 0));
    // A matched value is no better than the worse of its claims.
    visit((index, quality) => quality !== METERED && (qualities[index] = quality));
    for (const pin of this.books.pins.get(qualityKey(series.key)) ?? []) applyPin(qualities, this.span, pin);
    return qualities;
  }

  zeros(): Float64Array {
    return zeros(lengthOf(this.span));
  }

  sum(terms: readonly Term[], factor = 1): Float64Array {
    const sum = this.zeros();
    for (const { series, sign, span } of terms) {
      if (overlaps(span, this.span)) addInto(sum, this.span, this.values(series), factor * sign, span);
    }
    return sum;
  }

  #derive(series: Series): Float64Array {
    if (isCalculated(series)) return this.#calculate(series);
    if (series.kind === 'afrrPrice') return derivedAfrrPrice(this, series);
    const final = series.kind === 'price' ? price(this, series) : this.generator.values(series);
    const generated = preliminaryValues(this, series, final);
    return factsOf(series).isMatched ? this.#matched(series, generated) : generated;
  }

  #calculate(series: CalculatedSeries): Float64Array {
    switch (series.kind) {
      case 'adjustment':
        return adjustment(this, series);
      case 'mgaImbalance':
        return mgaImbalance(this, series);
      case 'imbalance':
        return imbalance(this, series);
      case 'productionByType':
        return productionByType(this, series);
    }
  }

  /** Generated values stand until either side reports. */
  #matched(series: Series, generated: Float64Array): Float64Array {
    const claims = claimsOf(series);
    if (!claims.some(({ key }) => this.books.reported.has(key))) return generated;
    const [a, b] = claims.map((claim) => this.values(claim));
    const values = generated.slice();
    for (const { key } of claims)
      this.books.reported.forEach(key, this.span, (i) => (values[i] = match(a[i], b[i])));
    return values;
  }
}
