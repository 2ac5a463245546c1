/** A quarter hour, counted from 1970-01-01T00:00Z. All series share this grid. */
export type Quarter = number;

/** The quarters from `from` up to, but not including, `to`. */
export interface Span {
  from: Quarter;
  to: Quarter;
}

export const QUARTER_MS = 900_000;
export const QUARTERS_PER_HOUR = 4;
export const ALWAYS: Span = { from: 0, to: 2 ** 30 - QUARTERS_PER_HOUR };

export const quarterAt = (ms: number): Quarter => Math.floor(ms / QUARTER_MS);
export const startOf = (quarter: Quarter): number => quarter * QUARTER_MS;
export const since = (from: Quarter): Span => ({ from, to: ALWAYS.to });
export const until = (to: Quarter): Span => ({ from: ALWAYS.from, to });
export const lengthOf = (span: Span): number => span.to - span.from;
export const isEmpty = (span: Span): boolean => span.to <= span.from;
export const overlaps = (a: Span, b: Span): boolean => !isEmpty(intersect(a, b));
export const contains = (outer: Span, inner: Span): boolean =>
  outer.from <= inner.from && inner.to <= outer.to;

export function intersect(a: Span, b: Span): Span {
  return { from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) };
}

export function wholeHours(span: Span): Span {
  return {
    from: Math.floor(span.from / QUARTERS_PER_HOUR) * QUARTERS_PER_HOUR,
    to: Math.ceil(span.to / QUARTERS_PER_HOUR) * QUARTERS_PER_HOUR,
  };
}

/** The parts of `spans` inside `window`. */
export function clip(spans: readonly Span[], window: Span): Span[] {
  return spans.map((span) => intersect(span, window)).filter((span) => !isEmpty(span));
}

/** One span, or several that do not overlap. */
export type Spans = Span | readonly Span[];

export const listSpans = (spans: Spans): readonly Span[] => ('from' in spans ? [spans] : spans);

/** The quarters that are in each of the arguments. */
export function common(first: Spans, ...others: Spans[]): Span[] {
  return others.reduce<Span[]>(
    (shared, other) => shared.flatMap((span) => clip(listSpans(other), span)),
    clip(listSpans(first), ALWAYS),
  );
}

/** Whether `spans` together hold every quarter of `span`. */
export const covers = (spans: readonly Span[], span: Span): boolean => subtract([span], spans).length === 0;

/** The same quarters as a sorted list in which no two spans touch. */
export function union(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const { from, to } of spans.filter((span) => !isEmpty(span)).sort((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else merged.push({ from, to });
  }
  return merged;
}

/** The quarters of `spans` that are not in `holes`. */
export function subtract(spans: readonly Span[], holes: readonly Span[]): Span[] {
  const gaps = union(holes);
  const rest: Span[] = [];
  let next = 0;
  for (const span of union(spans)) {
    while (next < gaps.length && gaps[next].to <= span.from) next++;
    let from = span.from;
    for (let index = next; index < gaps.length && gaps[index].from < span.to; index++) {
      if (gaps[index].from > from) rest.push({ from, to: gaps[index].from });
      from = gaps[index].to;
    }
    if (from < span.to) rest.push({ from, to: span.to });
  }
  return rest;
}

/** The smallest span that holds all of `spans`. */
export function hull(spans: readonly Span[]): Span {
  return spans.reduce((a, b) => ({ from: Math.min(a.from, b.from), to: Math.max(a.to, b.to) }), {
    from: ALWAYS.to,
    to: ALWAYS.from,
  });
}

/** The unbroken runs of quarters in `span` that pass `test`. */
export function runsOf(span: Span, test: (index: number) => boolean): Span[] {
  const runs: Span[] = [];
  for (let quarter = span.from; quarter < span.to; quarter++) {
    if (!test(quarter - span.from)) continue;
    const last = runs.at(-1);
    if (last?.to === quarter) last.to++;
    else runs.push({ from: quarter, to: quarter + 1 });
  }
  return runs;
}
