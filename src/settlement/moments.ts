import type { Resolution } from '../time/resolution.js';
import { clip } from '../time/span.js';
import type { Span } from '../time/span.js';
import { aggregate } from './aggregate.js';
import type { Period, Reading } from './aggregate.js';
import { stateOf } from './books.js';
import type { Books } from './books.js';

// One jump of the clock makes several things fall due at once. Each holds the values of the moment when it fell due.

/** A span, and the books that it is read from. */
export interface Moment {
  span: Span;
  books: Books;
}

const isSettled = ({ books, span }: Moment): boolean => stateOf(books, span) === 'final';

/** Joins neighbouring spans that the later one's books give just as well. */
export function joinMoments(moments: readonly Moment[]): Moment[] {
  const joined: Moment[] = [];
  for (const moment of moments) {
    const last = joined.at(-1);
    if (last?.span.to === moment.span.from && last.books.pins === moment.books.pins && isSettled(last))
      joined[joined.length - 1] = { ...moment, span: { from: last.span.from, to: moment.span.to } };
    else joined.push(moment);
  }
  return joined;
}

function concat(a: Float64Array, b: Float64Array): Float64Array {
  const both = new Float64Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}

/** As `aggregate`, with each span from its own books. The spans are in order, and cut no position in two. */
export async function aggregateMoments(
  moments: readonly Moment[],
  readings: readonly Reading[],
  resolution: Resolution,
): Promise<Period[][]> {
  const all = readings.map((): Period[] => []);
  for (const { span, books } of moments) {
    const parts = readings.map(({ measures, spans }) => ({ measures, spans: clip(spans, span) }));
    (await aggregate(books, parts, resolution)).forEach((periods, index) => {
      for (const period of periods) {
        const last = all[index].at(-1);
        if (last?.span.to === period.span.from) {
          last.span = { from: last.span.from, to: period.span.to };
          last.columns = last.columns.map((column, m) => concat(column, period.columns[m]));
        } else all[index].push(period);
      }
    });
  }
  return all;
}
