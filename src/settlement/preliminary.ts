import { LOT } from '../series/generator.js';
import { round } from '../series/quantity.js';
import { DOWN_PRICE, SPOT, UP_PRICE, series as seriesOf } from '../series/series.js';
import type { Series } from '../series/series.js';
import { dayOf, daySpan, daysIn } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { QUARTERS_PER_HOUR, intersect, isEmpty, quarterAt, subtract } from '../time/span.js';
import type { Span } from '../time/span.js';
import { unsettledPart } from './books.js';
import { isMetered, meteringScheduleOf } from './metering-schedule.js';
import { pxProcessOf, tradingSteps } from './publication.js';
import { Revisions, priceError } from './revisions.js';
import type { SeriesReader } from './series-reader.js';

// The generator gives final values. Here they become what eSett has at the moment of the books.

/** The indices of a span in the ledger's arrays. */
function indicesOf(ledger: SeriesReader, span: Span): [first: number, end: number] {
  const { from, to } = intersect(span, ledger.span);
  return [from - ledger.span.from, Math.max(from, to) - ledger.span.from];
}

function metering(ledger: SeriesReader, series: Series, final: Float64Array, unsettled: Span): Float64Array {
  const { books } = ledger;
  const values = final.slice();
  const revisions = new Revisions(books, series);
  for (let day = dayOf(unsettled.from), last = dayOf(unsettled.to - 1); day <= last; day++) {
    const schedule = books.realism.has('publication') && meteringScheduleOf(books, series, day);
    if (schedule && schedule.arrives > quarterAt(books.now))
      values.fill(NaN, ...indicesOf(ledger, daySpan(day)));
    else for (const error of revisions.errorsOn(day)) revisions.apply(error, final, values, ledger.span);
  }
  return values;
}

/** Intraday volumes grow as trades are made. */
function tradedSoFar(ledger: SeriesReader, series: Series, final: Float64Array): Float64Array {
  const { books, span } = ledger;
  const process = books.realism.has('publication') && pxProcessOf(books, series);
  const now = quarterAt(books.now);
  if ((process !== 'A02' && process !== 'A19') || span.to <= now) return final;
  const values = final.slice();
  for (let hour = 0; hour < values.length; hour += QUARTERS_PER_HOUR) {
    if (span.from + hour <= now) continue;
    const share = tradingSteps(process, span.from + hour).findLast(({ at }) => at <= now)?.share;
    if (share === undefined) return values.fill(NaN, hour);
    for (let i = hour; share < 1 && i < hour + QUARTERS_PER_HOUR; i++)
      values[i] = Math.floor((share * final[i]) / LOT + 0.5) * LOT;
  }
  return values;
}

/** The distance to the spot price is scaled, so that the down price stays below it and the up price above. */
function regulationPrice(
  ledger: SeriesReader,
  price: Series,
  final: Float64Array,
  days: Day[],
): Float64Array {
  const errors = days.flatMap((day) => priceError(ledger.books, price.id, day) ?? []);
  if (errors.length === 0) return final;
  const [generated, spot] = [price, seriesOf.price(price.id, SPOT)].map((it) => ledger.generator.values(it));
  const values = final.slice();
  for (const { span, factor } of errors) {
    const [first, end] = indicesOf(ledger, span);
    for (let i = first; i < end; i++) values[i] += round((factor - 1) * (generated[i] - spot[i]));
  }
  return values;
}

/** `final`, or a copy with what is not yet traded, metered or corrected. */
export function preliminaryValues(ledger: SeriesReader, series: Series, final: Float64Array): Float64Array {
  const unsettled = unsettledPart(ledger.books, ledger.span);
  if (isEmpty(unsettled)) return final;
  if (isMetered(series)) return metering(ledger, series, final, unsettled);
  switch (series.kind) {
    case 'pxTrade':
    case 'pxFlow':
      return tradedSoFar(ledger, series, final);
    case 'price':
      return series.currency === 'EUR' && (series.type === UP_PRICE || series.type === DOWN_PRICE)
        ? regulationPrice(ledger, series, final, daysIn(unsettled))
        : final;
    default:
      return final;
  }
}

/** Marks metering that is not final yet. What a scenario pins is never revised. */
export function markPreliminary(ledger: SeriesReader, series: Series, qualities: Uint8Array): void {
  const { books } = ledger;
  const revisions = new Revisions(books, series);
  const errors = daysIn(unsettledPart(books, ledger.span)).flatMap((day) => revisions.errorsOn(day));
  const pinned = books.pins.get(series.key)?.map(({ span }) => span);
  for (const { span, quality } of errors) {
    for (const part of pinned ? subtract([span], pinned) : [span])
      if (quality !== 'missing') qualities.fill(quality, ...indicesOf(ledger, part));
  }
}
