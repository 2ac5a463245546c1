import { describeEntry } from '../journal/describe.js';
import type { JournalEntry } from '../journal/entry.js';
import type { Market } from '../market/market.js';
import { BackoffTracker, describeBackoff } from './backoff.js';
import { boundsOf, counted, describeBounds } from './bounds.js';
import { FinalCoverage } from './final-coverage.js';
import { describeWhen, differences, listFrom } from './match.js';
import type { Expectation, WhenAnswered } from './scenario.js';
import type { Check, Difference, Nearest } from './verdict.js';

const MAX_NEAREST = 3;
const OF_THE_ANSWER = ['outcome', 'acknowledgement', 'dataStatus'];

const requests = (count: number): string => counted(count, 'request');

/** Follows one expectation as requests come, so that it does not depend on what the journal still holds. */
export class ExpectationTracker {
  #count = 0;
  #step = 0;
  #coverage: FinalCoverage;
  #misses: Nearest[] = [];
  readonly #excess: Nearest[] = [];
  readonly #wrongOutcomes: Nearest[] = [];
  readonly #pauses: BackoffTracker | undefined;

  /** `unseen` is how many requests it should have counted, but which the journal had dropped. */
  constructor(
    private readonly expectation: Expectation,
    private readonly unseen = 0,
  ) {
    this.#pauses = expectation.backoff && new BackoffTracker(expectation.backoff);
    this.#coverage = this.#coverageOfStep();
  }

  #coverageOfStep(): FinalCoverage {
    return new FinalCoverage({ ...this.expectation.when, ...this.expectation.order?.[this.#step] });
  }

  /** `answeredAt` is the clock's `elapsed()`. */
  observe(entry: JournalEntry, market: Market, answeredAt = 0): void {
    const { when = {}, order, outcome } = this.expectation;
    if (order && this.#step === order.length) return;
    const note = (found: Difference[]): Nearest => ({
      id: entry.id,
      request: describeEntry(entry),
      differences: found,
    });
    const missed = differences(order ? { ...when, ...order[this.#step] } : when, entry, market);
    // An attempt that ends otherwise than `when` says is still the next attempt.
    if (!order && missed.every(({ field }) => OF_THE_ANSWER.includes(field)))
      this.#pauses?.observe(entry, answeredAt, entry.failed && missed.length === 0);
    if (missed.length > 0) {
      const isNearer =
        this.#misses.length < MAX_NEAREST || missed.length < this.#misses[MAX_NEAREST - 1].differences.length;
      if (isNearer)
        this.#misses = [...this.#misses, note(missed)]
          .sort((a, b) => a.differences.length - b.differences.length)
          .slice(0, MAX_NEAREST);
    } else if (order) {
      this.#coverage.add(entry);
      if (!this.#coverage.isComplete) return;
      this.#step++;
      this.#coverage = this.#coverageOfStep();
      this.#misses = [];
    } else {
      this.#coverage.add(entry);
      if (++this.#count > boundsOf(this.expectation)[1] && this.#excess.length < MAX_NEAREST)
        this.#excess.push(note([]));
      const wrong = differences({ outcome }, entry, market);
      if (wrong.length > 0 && this.#wrongOutcomes.length < MAX_NEAREST) this.#wrongOutcomes.push(note(wrong));
    }
  }

  observeEnd(entry: JournalEntry, at: number, gaveUp: boolean): void {
    this.#pauses?.observeEnd(entry, at, gaveUp);
  }

  check(): Check {
    const { description, when, order, outcome, backoff } = this.expectation;
    const wanted = order
      ? `in order: ${order.map((step: WhenAnswered) => describeWhen({ ...when, ...step })).join('; then ')}`
      : `${describeBounds(boundsOf(this.expectation), 'request')}${when ? ` with ${describeWhen(when)}` : ''}${outcome ? `, ending in ${listFrom(outcome).join(' or ')}` : ''}${backoff ? `, and ${describeBackoff(backoff)}` : ''}`;
    const [passed, message, nearest] = this.#judge();
    return {
      name: description ?? wanted,
      passed,
      message: passed ? message : `Expected ${wanted}. ${message}`,
      nearest,
    };
  }

  #judge(): [passed: boolean, message: string, nearest: Nearest[]] {
    const { order } = this.expectation;
    if (this.unseen > 0) {
      const advice =
        'Load the scenario before the requests are made, or raise limits.journalEntries and limits.journalBytes.';
      return [
        false,
        `It counts from the start, but the journal had dropped ${requests(this.unseen)} when it was loaded. ${advice}`,
        [],
      ];
    }
    if (order) {
      if (this.#step === order.length) return [true, 'All steps came in order.', []];
      return [
        false,
        `No request matched step ${this.#step + 1}${this.#step > 0 ? ` after step ${this.#step}` : ''}.${this.#coverage.describe()}`,
        this.#misses,
      ];
    }
    const [least, most] = boundsOf(this.expectation);
    const got = `Got ${requests(this.#count)}.`;
    if (this.#count < least || (least > 0 && !this.#coverage.isComplete))
      return [false, got + this.#coverage.describe(), this.#misses];
    if (this.#count > most) return [false, got, this.#excess];
    if (this.#wrongOutcomes.length > 0) return [false, 'A request ended otherwise.', this.#wrongOutcomes];
    const wrongPauses = this.#pauses?.failure();
    return wrongPauses ? [false, ...wrongPauses] : [true, got, []];
  }
}
