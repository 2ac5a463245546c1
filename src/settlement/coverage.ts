import { GO_LIVE } from '../market/milestones.js';
import { originOf } from '../series/generator.js';
import { generatedFrom } from '../series/history/products.js';
import { factsOf, isCalculated } from '../series/kinds.js';
import { claimsOf, series as seriesOf } from '../series/series.js';
import { valuedParts } from '../series/pins.js';
import type { Pin } from '../series/pins.js';
import type { Series } from '../series/series.js';
import { atHour, dayAt, dayStart, daysIn } from '../time/cet.js';
import { ALWAYS, clip, hull, intersect, overlaps, subtract, union } from '../time/span.js';
import type { Span } from '../time/span.js';
import type { Books } from './books.js';
import { pendingOf } from './pending.js';

/** Where the generated values of a series end: tomorrow for what is known ahead, and yesterday for the rest. */
export function horizonOf(series: Series, now: number): number {
  const { isKnownAhead } = factsOf(series);
  const isAhead = typeof isKnownAhead === 'function' ? isKnownAhead(series) : isKnownAhead;
  return dayStart(dayAt(now) + (isAhead ? 2 : 0));
}

/** The parts of `span` for which a series has generated values, or will have them in time. */
export function generatedSpans(books: Books, series: Series, span: Span): Span[] {
  const origin = originOf(books.generating, series);
  if (!origin && !isCalculated(series)) return [];
  const from = Math.max(
    GO_LIVE,
    generatedFrom(books.generating, series, books.realism),
    series.kind === 'price' && origin ? hull(origin.validity).from : 0,
  );
  if (from >= span.to) return [];
  const window = intersect(span, { from, to: ALWAYS.to });
  // The third intraday auction sells only the second half of the day.
  const isHalfDay = series.kind === 'price' && series.auction === 'A16';
  return clip(
    isHalfDay ? daysIn(window).map((day) => ({ from: atHour(day, 12), to: dayStart(day + 1) })) : [span],
    window,
  );
}

function publishedSpans(books: Books, series: Series, span: Span, now: number): Span[] {
  const horizon = books.realism.has('publication') ? dayStart(dayAt(now) + 2) : horizonOf(series, now);
  const window = intersect(span, { from: 0, to: horizon });
  const spans = generatedSpans(books, series, window);
  const pending = pendingOf(books, series, window).map((it) => it.span);
  return pending.length === 0 ? spans : subtract(spans, pending);
}

/** Where the last pin that covers a quarter gives it a value. Halving keeps this cheap however the pins lie. */
function valuedSpans(pins: readonly Pin[], span: Span): Span[] {
  if (pins.length === 1) return valuedParts(pins[0], span);
  const [earlier, later] = [pins.slice(0, pins.length >> 1), pins.slice(pins.length >> 1)];
  return [
    ...subtract(
      valuedSpans(earlier, span),
      later.map((pin) => pin.span),
    ),
    ...valuedSpans(later, span),
  ];
}

/** The parts of `span` in which a series has values. Nothing is generated to find out. */
export function coverageOf(books: Books, series: Series, span: Span, now: number): Span[] {
  const isConverted = series.kind === 'price' && series.currency !== 'EUR';
  let spans = isConverted
    ? coverageOf(books, seriesOf.price(series.id, series.type, 'EUR', series.auction), span, now)
    : publishedSpans(books, series, span, now);

  const claims = factsOf(series).isMatched ? claimsOf(series) : [];
  for (const layer of [claims, [series]]) {
    const reports = layer
      .filter(({ key }) => books.reported.has(key))
      .map(({ key }) => books.reported.spans(key, span));
    if (reports.length === 0) continue;
    const kept = subtract(
      spans,
      reports.flatMap(({ missing }) => missing),
    );
    spans = union([...kept, ...reports.flatMap(({ present }) => present)]);
  }
  const pins = (books.pins.get(series.key) ?? []).filter((pin) => overlaps(pin.span, span));
  if (pins.length === 0) return spans;
  return union([
    ...subtract(
      spans,
      pins.map((pin) => pin.span),
    ),
    ...valuedSpans(pins, span),
  ]);
}
