import { overlaps } from './span.js';
import type { Span } from './span.js';

const QUARTERS_PER_BUCKET = 256;

function* bucketsOf({ from, to }: Span): Generator<number> {
  for (let bucket = Math.floor(from / QUARTERS_PER_BUCKET); bucket * QUARTERS_PER_BUCKET < to; bucket++)
    yield bucket;
}

/** Spans that do not overlap. A look-up costs in proportion to its span's length, in whatever order they were added. */
export class SpanSet {
  readonly #buckets = new Map<number, Span[]>();

  /** The caller has made sure that it overlaps none of the others. */
  add(span: Span): void {
    for (const bucket of bucketsOf(span)) {
      const spans = this.#buckets.get(bucket);
      if (spans) spans.push(span);
      else this.#buckets.set(bucket, [span]);
    }
  }

  overlapping(span: Span): Span[] {
    const found = new Set<Span>();
    for (const bucket of bucketsOf(span))
      for (const other of this.#buckets.get(bucket) ?? []) if (overlaps(other, span)) found.add(other);
    return [...found];
  }
}
