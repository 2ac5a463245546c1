import type { JournalEntry } from '../journal/entry.js';
import { formatSpan } from '../time/iso.js';
import { subtract } from '../time/span.js';
import type { Span } from '../time/span.js';
import { parsePeriod } from './period.js';
import type { WhenAnswered } from './scenario.js';

const MAX_LISTED = 3;

/** What a client has yet to fetch as final, of the period of a `when` that asks for that. */
export class FinalCoverage {
  #missing: Span[];

  constructor({ dataStatus, period = '' }: WhenAnswered) {
    const wanted = dataStatus === 'final' && parsePeriod(period);
    this.#missing = wanted ? [wanted] : [];
  }

  get isComplete(): boolean {
    return this.#missing.length === 0;
  }

  /** Call for each request that matches. */
  add({ finalPeriod = '' }: JournalEntry): void {
    const final = !this.isComplete && parsePeriod(finalPeriod);
    if (final) this.#missing = subtract(this.#missing, [final]);
  }

  /** A sentence to append, or the empty string. */
  describe(): string {
    if (this.isComplete) return '';
    const more = this.#missing.length - MAX_LISTED;
    const listed = this.#missing.slice(0, MAX_LISTED).map(formatSpan).join(', ');
    return ` Never fetched as final: ${listed}${more > 0 ? ` and ${more} more` : ''}.`;
  }
}
