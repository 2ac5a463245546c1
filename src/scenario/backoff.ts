import { describeEntry } from '../journal/describe.js';
import type { JournalEntry } from '../journal/entry.js';
import { parseDuration } from '../time/duration.js';
import { listFrom } from './match.js';
import type { Backoff } from './scenario.js';
import type { Nearest } from './verdict.js';

const MAX_NEAREST = 3;
/** A client's timer may ring a tick early, which on Windows is 16 ms. */
const MAX_TOLERANCE_MS = 16;
const TOLERANCE = 0.05;

const describeMs = (ms: number): string =>
  ms < 1000 ? `${Math.max(0, Math.round(ms))} ms` : `${Number((ms / 1000).toFixed(2))} s`;

export function describeBackoff({ atLeast, atMost }: Backoff): string {
  const least = atLeast && `at least ${listFrom(atLeast).join(', then ')}`;
  const most = atMost && `at most ${listFrom(atMost).join(', then ')}`;
  return `a pause of ${[least, most].filter(Boolean).join(' and ')} after a failure`;
}

/** Measures the pause from each failed attempt to the next. */
export class BackoffTracker {
  #retries = 0;
  #failuresInRow = 0;
  #failedAt = 0;
  #last: { id: number; failuresBefore: number } | undefined;
  readonly #wrong: Nearest[] = [];

  constructor(private readonly backoff: Backoff) {}

  /** `answeredAt` is in milliseconds, on a clock that never runs backward. */
  observe(entry: JournalEntry, answeredAt: number, isFailure: boolean): void {
    if (this.#failuresInRow > 0) this.#measure(entry, answeredAt - entry.durationMs - this.#failedAt);
    this.#last = { id: entry.id, failuresBefore: this.#failuresInRow };
    this.#failuresInRow = isFailure ? this.#failuresInRow + 1 : 0;
    this.#failedAt = answeredAt;
  }

  /** An answer was held back until `at`. The client's wait for it is no pause, and if it gave up, that is a failure. */
  observeEnd({ id }: JournalEntry, at: number, gaveUp: boolean): void {
    if (id !== this.#last?.id) return;
    this.#failedAt = at;
    if (gaveUp) this.#failuresInRow = this.#last.failuresBefore + 1;
  }

  /** Why the pauses were wrong, if they were. */
  failure(): [message: string, nearest: Nearest[]] | undefined {
    if (this.#wrong.length > 0) return ['A pause was out of bounds.', this.#wrong];
    return this.#retries > 0
      ? undefined
      : ['No failed request was followed by another, so there was no pause to measure.', []];
  }

  #measure(entry: JournalEntry, pause: number): void {
    this.#retries++;
    const [least, most] = [this.backoff.atLeast, this.backoff.atMost].map((bounds) => {
      const all = listFrom(bounds);
      return all.at(Math.min(this.#failuresInRow, all.length) - 1);
    });
    const leastMs = parseDuration(least ?? '') ?? -Infinity;
    const isShort = pause < leastMs - Math.min(MAX_TOLERANCE_MS, Math.abs(leastMs) * TOLERANCE);
    const isLong = pause > (parseDuration(most ?? '') ?? Infinity);
    if (!(isShort || isLong) || this.#wrong.length === MAX_NEAREST) return;
    const expected = isShort ? `at least ${least}` : `at most ${most}`;
    this.#wrong.push({
      id: entry.id,
      request: describeEntry(entry),
      differences: [{ field: 'the pause before it', expected, actual: describeMs(pause) }],
    });
  }
}
