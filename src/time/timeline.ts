import { ALWAYS, contains, intersect, isEmpty, listSpans, overlaps } from './span.js';
import type { Quarter, Span, Spans } from './span.js';

export interface Dated<T> extends Span {
  value: T;
}

/** A relation over time. Where entries overlap, the first one counts. */
export type Timeline<T> = readonly Dated<T>[];

export const always = <T>(value: T): Timeline<T> => [{ ...ALWAYS, value }];

export function valueAt<T>(timeline: Timeline<T>, quarter: Quarter): T | undefined {
  return timeline.find(({ from, to }) => from <= quarter && quarter < to)?.value;
}

export function spansOf<T>(timeline: Timeline<T>, value: T): Span[] {
  return timeline.filter((entry) => entry.value === value);
}

/** The same timeline in order, with one step for each unbroken run of a value. */
export function joinEqual<T>(timeline: Timeline<T>): Timeline<T> {
  const joined: Dated<T>[] = [];
  for (const step of timeline.toSorted((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last?.to === step.from && last.value === step.value) last.to = step.to;
    else joined.push({ ...step });
  }
  return joined;
}

/** Follows a relation of a relation, such as a unit's retailer's BRP. */
export function follow<A, B>(timeline: Timeline<A>, next: (value: A) => Timeline<B>): Timeline<B> {
  return timeline.flatMap((outer) =>
    next(outer.value)
      .filter((inner) => overlaps(outer, inner))
      .map((inner) => ({ ...intersect(outer, inner), value: inner.value })),
  );
}

/** A timeline that has a value at all times: each lasts until the next begins, and the first has always held. */
export function withoutGaps<T>(timeline: Timeline<T>): Timeline<T> {
  return timeline
    .toSorted((a, b) => a.from - b.from)
    .map(({ from, value }, index, sorted) => ({
      from: index === 0 ? ALWAYS.from : from,
      to: sorted.at(index + 1)?.from ?? ALWAYS.to,
      value,
    }));
}

export type Slice<T> = { span: Span } & { [Name in keyof T]: T[Name] | undefined };

type Relations<T> = { [Name in keyof T]: Timeline<T[Name]> };

/** Cuts `spans` wherever one of the relations changes. */
export function slices<T extends object>(spans: Spans, relations: Relations<T>): Slice<T>[] {
  return listSpans(spans).flatMap((span) => slicesOfOne(span, relations));
}

function slicesOfOne<T extends object>(span: Span, relations: Relations<T>): Slice<T>[] {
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
