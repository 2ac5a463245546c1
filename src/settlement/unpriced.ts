import { UP } from '../codes/codes.js';
import { AFRR } from '../market/reserves.js';
import { DOWN_PRICE, UP_PRICE, series } from '../series/series.js';
import type { Series } from '../series/series.js';
import { common, runsOf, subtract } from '../time/span.js';
import type { Span } from '../time/span.js';
import { coverageOf } from './coverage.js';
import { pendingOf } from './pending.js';
import { pricesOfBalance } from './prices.js';
import type { SeriesReader } from './series-reader.js';

// A volume that is pinned or uploaded is there at once. Under `publication`, its amount must still wait for the price.

function unpublished({ books, span }: SeriesReader, wanted: Series): Span[] {
  return books.realism.has('publication') ? pendingOf(books, wanted, span).map((it) => it.span) : [];
}

/** A price that is pinned or uploaded is there at once too. */
function awaited(ledger: SeriesReader, price: Series): Span[] {
  const { books, span } = ledger;
  const pending = unpublished(ledger, price);
  return pending.length === 0 ? pending : subtract(pending, coverageOf(books, price, span, books.now));
}

function lessReported(ledger: SeriesReader, reserves: Series, spans: Span[]): Span[] {
  if (spans.length === 0) return spans;
  const reported = ledger.overlay(series.amount(reserves), ledger.zeros().fill(NaN));
  return subtract(
    spans,
    runsOf(ledger.span, (i) => !Number.isNaN(reported[i])),
  );
}

export function unpricedImbalance(ledger: SeriesReader, imbalance: Series<'imbalance'>): Span[] {
  const types = pricesOfBalance(ledger.books, imbalance.balance);
  const [surplus, deficit] = [types.surplus, types.deficit].map((type) =>
    awaited(ledger, series.price(imbalance.mba, type)),
  );
  if (surplus.length + deficit.length === 0) return [];
  const energy = ledger.values(imbalance);
  return [
    ...common(
      surplus,
      runsOf(ledger.span, (i) => energy[i] > 0),
    ),
    ...common(
      deficit,
      runsOf(ledger.span, (i) => energy[i] < 0),
    ),
    ...common(surplus, deficit),
  ];
}

export function unpricedActivation(ledger: SeriesReader, activation: Series<'activation'>): Span[] {
  const { books } = ledger;
  const reserve = books.market.get('activatedReserves', activation.id);
  const { direction } = activation;
  const spans = (reserve?.regulationObject.mba ?? []).flatMap(({ value: { id }, from, to }) => {
    const mfrr = awaited(ledger, series.price(id, direction === UP ? UP_PRICE : DOWN_PRICE));
    if (mfrr.length === 0) return [];
    // Either price will do for aFRR.
    const own = reserve?.businessType === AFRR ? awaited(ledger, series.afrrPrice(id, direction)) : mfrr;
    return common({ from, to }, mfrr, own);
  });
  return lessReported(ledger, activation, spans);
}

/** The price of capacity is no series of its own, and comes with the generated volume. */
export const unpricedCapacity = (ledger: SeriesReader, capacity: Series): Span[] =>
  lessReported(ledger, capacity, unpublished(ledger, capacity));
