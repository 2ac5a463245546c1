import { setImmediate } from 'node:timers/promises';
import { readProperty, writeProperty } from '../../../sandbox/template.js';
import type { OutgoingMessage } from '../../../sandbox/mailboxes.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { letRequestsIn } from '../../../time/time-slice.js';
import { hasUnqueuedDays, nextConfirmationAt, queueNextBatch } from './confirmation-queue.js';
import { sendConfirmations } from './confirmation-round.js';
import { dueResults, nextResultsAt } from './due-results.js';
import type { SkippedResults } from './due-results.js';
import { resultMessages } from './results.js';

const SENT_UNTIL = 'results sent until';
const MAX_SLEEP_MS = 3_600_000;
const RETRY_MS = 2000;

/** Sends what falls due as a sandbox's clock runs or is moved: late acknowledgements, confirmations and results. */
export class Schedule {
  #sentUntil: number;
  #turn: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #closed = false;
  /** The runs of a round that broke off, which its next try must not send again. */
  readonly #sentRuns = new Set<string>();
  #lastRound = { now: -Infinity, skipped: [] as SkippedResults[] };

  constructor(private readonly sandbox: Sandbox) {
    const now = sandbox.clock.now();
    this.#sentUntil = Math.min(now, Number(readProperty(sandbox.database, SENT_UNTIL) ?? now));
    writeProperty(sandbox.database, SENT_UNTIL, this.#sentUntil);
  }

  /** Resolves once all that is due now is in the mailboxes. */
  catchUp(): Promise<void> {
    const turn = this.#turn.then(() => this.#send());
    this.#turn = turn.catch(() => this.#wakeIn(RETRY_MS));
    return turn;
  }

  /** The results that the latest round left out, if it came after `time` on the mock's clock. */
  skippedAfter(time: number): SkippedResults[] {
    return this.#lastRound.now > time ? this.#lastRound.skipped : [];
  }

  /** For a clock that was put somewhere else: the time between sends no results. */
  skipToNow(): void {
    this.#sentUntil = this.sandbox.clock.now();
    this.#sentRuns.clear();
    this.wake();
    writeProperty(this.sandbox.database, SENT_UNTIL, this.#sentUntil);
  }

  /** Catches up without being waited for. A failure here is the mock's own, and is tried again shortly. */
  wake(): void {
    this.catchUp().catch(
      (error: unknown) => this.#closed || this.sandbox.reportFailure(error, 'sending what fell due'),
    );
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
  }

  async #send(): Promise<void> {
    if (this.#closed) return;
    const { sandbox } = this;
    const { clock, mailboxes } = sandbox;
    const now = clock.now();
    if (mailboxes.release()) sandbox.emit('mail');
    while (hasUnqueuedDays(sandbox)) {
      await letRequestsIn();
      if (this.#closed) return;
      queueNextBatch(sandbox);
    }
    while (sendConfirmations(sandbox, now)) {
      sandbox.emit('mail');
      await setImmediate();
      if (this.#closed) return;
    }

    if (now < this.#lastRound.now) this.#lastRound.skipped = [];
    const since = (this.#sentUntil = Math.min(this.#sentUntil, now));
    if (nextResultsAt(since) <= now) await this.#sendResults(since, now);
    if (this.#closed) return;

    const byClock = clock.frozen
      ? Infinity
      : Math.min(nextResultsAt(this.#sentUntil), nextConfirmationAt(sandbox)) - clock.now();
    this.#wakeIn(Math.max(1, Math.min(byClock, mailboxes.nextRelease(), MAX_SLEEP_MS)));
  }

  #wakeIn(ms: number): void {
    clearTimeout(this.#timer);
    if (!this.#closed) this.#timer = setTimeout(() => this.wake(), ms).unref();
  }

  async #sendResults(since: number, now: number): Promise<void> {
    const { sandbox } = this;
    const { reported, latest, skipped } = dueResults(sandbox, since, now);
    // Earlier days go out a run at a time, so that a long jump takes no more memory than a short one.
    for (const runs of [...reported.map((run) => [run]), latest]) {
      const key = JSON.stringify(runs);
      if (this.#sentRuns.has(key)) continue;
      const outgoing: OutgoingMessage[] = [];
      for (const run of runs) outgoing.push(...(await resultMessages(sandbox, run)));
      if (this.#closed || this.#sentUntil !== since) return;
      sandbox.database.transaction(() => {
        for (const message of outgoing) sandbox.mailboxes.post(message);
        if (runs === latest) writeProperty(sandbox.database, SENT_UNTIL, now);
      });
      if (runs !== latest) this.#sentRuns.add(key);
      sandbox.emit('mail');
    }
    this.#sentRuns.clear();
    this.#sentUntil = now;
    this.#lastRound = { now, skipped };
  }
}
