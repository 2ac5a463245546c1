import { contains, intersect, isEmpty, overlaps } from './span.js';
import type { Quarter, Span } from './span.js';

export interface Dated<T> extends Span {
  value: T;
}

/** A relation over time. Where entries overlap, the first one counts. */
export type Timeline<T> = readonly Dated<T>[];

export function valueAt<T>(timeline: Timeline<T>, quarter: Quarter): T | undefined {
  return timeline.find(({ from, to }) => from <= quarter && quarter < to)?.value;
}

export function spansOf<T>(timeline: Timeline<T>, value: T): Span[] {
  return timeline.filter((entry) => entry.value === value);
}

/** Follows a relation of a relation, such as a unit's retailer's BRP. */
export function follow<A, B>(timeline: Timeline<A>, next: (value: A) => Timeline<B>): Timeline<B> {
  return timeline.flatMap((outer) =>
    next(outer.value)
      .filter((inner) => overlaps(outer, inner))
      .map((inner) => ({ ...intersect(outer, inner), value: inner.value })),
  );
}

export type Slice<T> = { span: Span } & { [Name in keyof T]: T[Name] | undefined };

/** Cuts `span` wherever one of the relations changes. */
export function slices<T extends object>(
  span: Span,
  relations: { [Name in keyof T]: Timeline<T[Name]> },
): Slice<T>[] {
  if (isEmpty(span)) return [];
  const timelines = Object.entries<Timeline<unknown>>(relations);
  const cuts = new Set([span.from, span.to]);
  for (const [, timeline] of timelines) {
    for (const { from, to } of timeline) {
      for (const cut of [from, to]) if (contains(span, { from: cut, to: cut })) cuts.add(cut);
    }
  }
  const edges = [...cuts].sort((a, b) => a - b);
  return edges.slice(1).map((to, index) => {
    const slice: Record<string, unknown> = { span: { from: edges[index], to } };
    for (const [name, timeline] of timelines) slice[name] = valueAt(timeline, edges[index]);
    return slice as Slice<T>;
  });
}
