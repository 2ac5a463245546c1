import type { Market } from '../../market/market.js';
import type { Series } from '../../series/series.js';
import { productionIn, termsOfBalance, termsOfMga } from '../../series/terms.js';
import type { Term } from '../../series/terms.js';
import { unsettledPart } from '../../settlement/books.js';
import type { Books } from '../../settlement/books.js';
import { isMetered } from '../../settlement/metering-schedule.js';
import { PendingSummary } from '../../settlement/pending-summary.js';
import { clip, hull, intersect, isEmpty } from '../../time/span.js';
import type { SeriesFlow } from './flow.js';
import type { Query } from './query.js';
import { wantedOf } from './select.js';
import type { Selected } from './select.js';

/** Says which of the values asked for are still to come, if any are. */
export function explainPending(flow: SeriesFlow, query: Query, books: Books): string | undefined {
  if (isEmpty(unsettledPart(books, query.span))) return undefined;
  const summary = new PendingSummary(books);
  for (const { offer, open } of wantedOf(flow, query))
    for (const span of open) summary.add(offer.id, offer.series, span);
  return summary.describe();
}

/** The metered series that a calculated one sums. */
function meteringIn(market: Market, series: Series): readonly Term[] {
  const mga = market.get('mgas', series.id);
  if (series.kind === 'mgaImbalance') return mga ? termsOfMga(market, mga) : [];
  if (series.kind === 'productionByType')
    return mga ? productionIn(market, mga).filter(({ assetType }) => assetType === series.assetType) : [];
  if (series.kind !== 'imbalance') return [];
  return market.memo(`metering in ${series.key}`, () => {
    const terms = termsOfBalance(market, series.id, series.mba, series.balance).flatMap((term) => {
      if (term.series.kind !== 'mgaImbalance') return isMetered(term.series) ? term : [];
      return meteringIn(market, term.series).map((it) => ({ ...it, span: intersect(it.span, term.span) }));
    });
    return [...new Map(terms.map((it) => [`${it.series.key} ${it.span.from} ${it.span.to}`, it])).values()];
  });
}

/** Says which metering a calculated answer lacks. It counts as 0, which can make an imbalance very large. */
export function explainPendingTerms(selected: readonly Selected[], books: Books): string | undefined {
  let summary: PendingSummary | undefined;
  for (const { offer, spans } of selected) {
    const unsettled = unsettledPart(books, hull(spans));
    if (isEmpty(unsettled)) continue;
    for (const term of meteringIn(books.market, offer.series)) {
      for (const span of clip(spans, intersect(term.span, unsettled)))
        (summary ??= new PendingSummary(books)).add(term.series.id, term.series, span);
    }
  }
  const words = summary?.describe();
  return words && `This result counts metering that eSett does not have yet as 0. ${words}`;
}
