import { factsOf } from '../series/kinds.js';
import { claimsOf, series as seriesOf } from '../series/series.js';
import type { Series } from '../series/series.js';
import { formatQuarter, formatSeconds, formatSpan } from '../time/iso.js';
import { clip, hull, isEmpty, subtract } from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';
import type { Books } from './books.js';
import { generatedSpans } from './coverage.js';
import { completeAt, openForTrading, pendingOf } from './pending.js';

const MAX_NAMED = 3;

const WORDS = {
  unpublished: ['Not published yet', 'They come'],
  late: ['Late, as the grid area has not reported by D+2 10:00 CET/CEST', 'They come'],
  missing: ['Missing from the first version of the metering', 'They come'],
  trading: ['Still being traded', 'They are complete'],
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
  const claims = factsOf(series).isMatched ? claimsOf(series) : [];
  const reported = [series, ...claims]
    .filter(({ key }) => books.reported.has(key))
    .flatMap(({ key }) => Object.values(books.reported.spans(key, span)).flat());
  const given = [...reported, ...(books.pins.get(series.key) ?? []).map((pin) => pin.span)];
  return given.length === 0 ? generated : subtract(generated, given);
}

/** Tells a client what `publication` and `revisions` keep out of an answer, and when it will come. */
export class PendingSummary {
  readonly #byCause = new Map<keyof typeof WORDS, Awaited>();

  constructor(private readonly books: Books) {}

  add(name: string, wanted: Series, within: Span): void {
    const { books } = this;
    // A price in another currency comes with that in euros.
    const series =
      wanted.kind === 'price' ? seriesOf.price(wanted.id, wanted.type, 'EUR', wanted.auction) : wanted;
    const [pending, traded] = [pendingOf(books, series, within), openForTrading(books, series, within)];
    if (pending.length + traded.length === 0) return;
    const toCome = spansToCome(books, series, within);
    for (const whole of pending) {
      const span = hull(clip(toCome, whole.span));
      if (isEmpty(span)) continue;
      const { cause, comes } = span.from === whole.span.from ? whole : pendingOf(books, series, span)[0];
      this.#note(cause, name, span, comes, completeAt(books, series, { span, cause, comes }));
    }
    for (const { span, closes } of traded)
      for (const part of clip(toCome, span)) this.#note('trading', name, part, closes, closes);
  }

  /** Undefined if nothing is awaited. */
  describe(): string | undefined {
    const sentences = [...this.#byCause].map(([cause, { names, span, first, last }]) => {
      const more = names.size > MAX_NAMED ? ` and ${names.size - MAX_NAMED} more` : '';
      const series = [...names].slice(0, MAX_NAMED).join(', ') + more;
      const when =
        first === last
          ? `at ${formatQuarter(first)}`
          : `between ${formatQuarter(first)} and ${formatQuarter(last)}`;
      return `${WORDS[cause][0]}: values of ${series} in ${formatSpan(span)}. ${WORDS[cause][1]} ${when}.`;
    });
    if (sentences.length === 0) return undefined;
    return `${sentences.join(' ')} The mock's clock is at ${formatSeconds(this.books.now)}, and settings.realism is on. Ask again then, or move the clock.`;
  }

  #note(cause: keyof typeof WORDS, name: string, span: Span, first: Quarter, last: Quarter): void {
    const known = this.#byCause.get(cause) ?? { names: new Set(), span, first, last };
    known.names.add(name);
    known.span = hull([known.span, span]);
    known.first = Math.min(known.first, first);
    known.last = Math.max(known.last, last);
    this.#byCause.set(cause, known);
  }
}
