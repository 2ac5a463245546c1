import { setImmediate } from 'node:timers/promises';
import { readProperty, writeProperty } from '../../../sandbox/template.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { nextConfirmationAt } from './confirmation-queue.js';
import { sendConfirmations } from './confirmations.js';
import { nextResultsAt, resultMessages } from './results.js';

const SENT_UNTIL = 'results sent until';
const MAX_SLEEP_MS = 3_600_000;

/** Sends what falls due as a sandbox's clock runs or is moved: late acknowledgements, confirmations and results. */
export class Schedule {
  #sentUntil: number;
  #turn: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(private readonly sandbox: Sandbox) {
    const now = sandbox.clock.now();
    this.#sentUntil = Math.min(now, Number(readProperty(sandbox.database, SENT_UNTIL) ?? now));
    writeProperty(sandbox.database, SENT_UNTIL, this.#sentUntil);
  }

  /** Resolves once all that is due now is in the mailboxes. */
  catchUp(): Promise<void> {
    const turn = this.#turn.then(() => this.#send());
    this.#turn = turn.catch(() => undefined);
    return turn;
  }

  /** For a clock that was put somewhere else: the time between sends no results. */
  skipToNow(): void {
    this.#sentUntil = this.sandbox.clock.now();
    writeProperty(this.sandbox.database, SENT_UNTIL, this.#sentUntil);
    this.wake();
  }

  /** Catches up without being waited for. A failure here is the mock's own, and the next turn tries again. */
  wake(): void {
    this.catchUp().catch((error: Error) => this.#closed || process.emitWarning(error));
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
  }

  async #send(): Promise<void> {
    if (this.#closed) return;
    const { sandbox } = this;
    const { clock, mailboxes, database } = sandbox;
    const now = clock.now();
    if (mailboxes.release()) sandbox.emit('mail');
    while (sendConfirmations(sandbox, now)) {
      sandbox.emit('mail');
      await setImmediate();
      if (this.#closed) return;
    }

    const since = (this.#sentUntil = Math.min(this.#sentUntil, now));
    if (nextResultsAt(since) <= now) {
      const outgoing = await resultMessages(sandbox, since, now);
      if (this.#closed || this.#sentUntil !== since) return;
      database.transaction(() => {
        for (const message of outgoing) mailboxes.post(message);
        writeProperty(database, SENT_UNTIL, now);
      });
      this.#sentUntil = now;
      sandbox.emit('mail');
    }

    const byClock = clock.frozen
      ? Infinity
      : Math.min(nextResultsAt(this.#sentUntil), nextConfirmationAt(sandbox)) - clock.now();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => this.wake(),
      Math.max(1, Math.min(byClock, mailboxes.nextRelease(), MAX_SLEEP_MS)),
    ).unref();
  }
}
