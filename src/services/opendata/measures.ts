import type { Term } from '../../series/terms.js';
import { addInto } from '../../series/terms.js';
import type { Books } from '../../settlement/books.js';
import { coverageOf } from '../../settlement/coverage.js';
import type { Ledger } from '../../settlement/ledger.js';
import { clip, intersect, lengthOf, overlaps, union } from '../../time/span.js';
import type { Span } from '../../time/span.js';

/** A number for each quarter, from which the fields of a row are worked out. */
export interface Measure {
  /** Where it is published. Nothing is generated to find out. */
  spans: Span[];
  /** NaN where it is not published. */
  read(ledger: Ledger): Float64Array;
}

export type Part = Pick<Term, 'series' | 'span'>;

/** Gives the measure that sums some series. `convert` is applied to each of them first. */
export type Sum = (
  parts: readonly Part[],
  convert?: (values: Float64Array, ledger: Ledger) => Float64Array,
) => Measure;

/** Sums over `window`. A series counts just where the Information Service would show it. */
export function sumsIn(books: Books, window: Span): Sum {
  return (parts, convert = (values) => values) => {
    const published = parts
      .filter(({ span }) => overlaps(span, window))
      .map(({ series, span }) => ({
        series,
        spans: coverageOf(books, series, intersect(span, window), books.now),
      }));
    const spans = union(published.flatMap((it) => it.spans));
    return {
      spans,
      read(ledger) {
        const { span } = ledger;
        const sum = new Float64Array(lengthOf(span)).fill(NaN);
        for (const { from, to } of clip(spans, span)) sum.fill(0, from - span.from, to - span.from);
        for (const each of published) {
          const shown = clip(each.spans, span);
          if (shown.length === 0) continue;
          const values = convert(ledger.values(each.series), ledger);
          for (const part of shown) addInto(sum, span, values, 1, part);
        }
        return sum;
      },
    };
  };
}

/** A measure that is worked out quarter by quarter from two others, where both are published. */
export function combined(a: Measure, b: Measure, combine: (a: number, b: number) => number): Measure {
  return {
    spans: a.spans.flatMap((span) => clip(b.spans, span)),
    read(ledger) {
      const other = b.read(ledger);
      return a
        .read(ledger)
        .map((value, i) => (Number.isNaN(value + other[i]) ? NaN : combine(value, other[i])));
    },
  };
}

/** A measure added up over the period of one row. */
export class Total {
  #sum = 0;
  #count = 0;

  /** NaN if nothing is published, as is `mean`. */
  get sum(): number {
    return this.#count === 0 ? NaN : this.#sum;
  }

  get mean(): number {
    return this.#sum / this.#count;
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  add(values: Float64Array, from: number, to: number): void {
    for (let index = from; index < to; index++) {
      if (Number.isNaN(values[index])) continue;
      this.#sum += values[index];
      this.#count++;
    }
  }

  clear(): void {
    this.#sum = this.#count = 0;
  }
}
