import type { Market } from '../../market/market.js';
import { factsOf } from '../../series/kinds.js';
import { series as seriesOf } from '../../series/series.js';
import type { Series } from '../../series/series.js';
import { productionIn, termsOfBalance, termsOfMga } from '../../series/terms.js';
import type { Term } from '../../series/terms.js';
import { unsettledPart } from '../../settlement/books.js';
import type { Books } from '../../settlement/books.js';
import { generatedSpans } from '../../settlement/coverage.js';
import { isMetered } from '../../settlement/metering-schedule.js';
import { completeAt, pendingOf } from '../../settlement/pending.js';
import type { Pending } from '../../settlement/pending.js';
import { formatQuarter, formatSeconds, formatSpan } from '../../time/iso.js';
import { clip, hull, intersect, isEmpty, subtract } from '../../time/span.js';
import type { Quarter, Span } from '../../time/span.js';
import type { SeriesFlow } from './flow.js';
import type { Query } from './query.js';
import { wantedOf } from './select.js';
import type { Selected } from './select.js';

// Tells a client what `publication` and `revisions` keep out of an answer, and when it will come.

const MAX_NAMED = 3;

const CAUSES: Record<Pending['cause'], string> = {
  unpublished: 'Not published yet',
  late: 'Late, as the grid area has not reported by D+2 10:00 CET/CEST',
  missing: 'Missing from the first version of the metering',
};

interface Awaited {
  names: Set<string>;
  span: Span;
  first: Quarter;
  last: Quarter;
}

/** What is uploaded or pinned is there already, and what a scenario removes will never come. */
function spansToCome(books: Books, series: Series, span: Span): Span[] {
  const generated = generatedSpans(books, series, span);
  const claims = factsOf(series).isMatched
    ? [seriesOf.claim(series, 'in'), seriesOf.claim(series, 'out')]
    : [];
  const reported = [series, ...claims]
    .filter(({ key }) => books.reported.has(key))
    .flatMap(({ key }) => Object.values(books.reported.spans(key, span)).flat());
  const given = [...reported, ...(books.pins.get(series.key) ?? []).map((pin) => pin.span)];
  return given.length === 0 ? generated : subtract(generated, given);
}

/** What is awaited, summed up by its cause. */
class Summary {
  readonly #byCause = new Map<Pending['cause'], Awaited>();

  constructor(private readonly books: Books) {}

  add(name: string, series: Series, within: Span): void {
    const { books } = this;
    const all = pendingOf(books, series, within);
    if (all.length === 0) return;
    const toCome = spansToCome(books, series, within);
    for (const whole of all) {
      const span = hull(clip(toCome, whole.span));
      if (isEmpty(span)) continue;
      const { cause, comes } = span.from === whole.span.from ? whole : pendingOf(books, series, span)[0];
      const known = this.#byCause.get(cause) ?? { names: new Set(), span, first: comes, last: comes };
      known.names.add(name);
      known.span = hull([known.span, span]);
      known.first = Math.min(known.first, comes);
      known.last = Math.max(known.last, completeAt(books, series, { span, cause, comes }));
      this.#byCause.set(cause, known);
    }
  }

  describe(): string | undefined {
    const sentences = [...this.#byCause].map(([cause, { names, span, first, last }]) => {
      const more = names.size > MAX_NAMED ? ` and ${names.size - MAX_NAMED} more` : '';
      const when =
        first === last
          ? `at ${formatQuarter(first)}`
          : `between ${formatQuarter(first)} and ${formatQuarter(last)}`;
      const series = [...names].slice(0, MAX_NAMED).join(', ') + more;
      return `${CAUSES[cause]}: values of ${series} in ${formatSpan(span)}. They come ${when}.`;
    });
    if (sentences.length === 0) return undefined;
    return `${sentences.join(' ')} The mock's clock is at ${formatSeconds(this.books.now)}, and settings.realism is on. Ask again then, or move the clock.`;
  }
}

/** Says which of the values asked for are still to come, if any are. */
export function explainPending(flow: SeriesFlow, query: Query, books: Books): string | undefined {
  if (isEmpty(unsettledPart(books, query.span))) return undefined;
  const summary = new Summary(books);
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
  let summary: Summary | undefined;
  for (const { offer, spans } of selected) {
    const unsettled = unsettledPart(books, hull(spans));
    if (isEmpty(unsettled)) continue;
    for (const term of meteringIn(books.market, offer.series)) {
      for (const span of clip(spans, intersect(term.span, unsettled)))
        (summary ??= new Summary(books)).add(term.series.id, term.series, span);
    }
  }
  const words = summary?.describe();
  return words && `This result counts metering that eSett does not have yet as 0. ${words}`;
}
