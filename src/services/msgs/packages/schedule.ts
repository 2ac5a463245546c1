import { setImmediate } from 'node:timers/promises';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { readProperty, writeProperty } from '../../../sandbox/template.js';
import { dateOf } from '../../../time/cet.js';
import { packageDayAfter, packagesAt } from './calendar.js';

// Of the code for data packages, only this file and the calendar load while nobody is subscribed.

const PROGRESS = 'packages sent';
const MAX_SLEEP_MS = 3_600_000;
const RETRY_MS = 2000;

/** How far the sending has come. It is stored with each file, so that a restart neither repeats nor loses one. */
interface Progress {
  /** All that fell due up to this time has been sent or left out. */
  until: number;
  /** The key of the last file of a round that is not finished. */
  lastFile?: string;
}

/** The days whose packages fell due in a jump of the clock, and were not sent. */
export interface SkippedPackages {
  firstDay: string;
  lastDay: string;
}

const hasSubscribers = ({ market }: Sandbox): boolean =>
  market.memo(hasSubscribers, () => market.all('parties').some(({ packages }) => packages?.length));

/** Sends data packages as a sandbox's clock runs or is moved. Uploads wait for `Schedule`, and never for this. */
export class PackageSchedule {
  /** Absent while nobody is subscribed. A round ends when this is no longer the one that it began with. */
  #progress: Progress | undefined;
  #turn: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #lastSkip: { now: number; days: SkippedPackages } | undefined;
  readonly #signal: AbortSignal;

  constructor(private readonly sandbox: Sandbox) {
    this.#signal = sandbox.signal;
    const stored = readProperty(sandbox.database, PROGRESS);
    this.#progress = stored ? (JSON.parse(stored) as Progress) : undefined;
  }

  /** Call when the market may have changed. The first subscription starts with the next day's packages. */
  followMarket(): void {
    if (hasSubscribers(this.sandbox) !== (this.#progress !== undefined)) this.skipToNow();
    else this.#wake();
  }

  /** For a clock that was put somewhere else: the time between sends nothing. */
  skipToNow(): void {
    const { sandbox } = this;
    const earlier = this.#progress;
    this.#progress = hasSubscribers(sandbox) ? { until: sandbox.clock.now() } : undefined;
    this.#lastSkip = undefined;
    this.#wake();
    if (earlier ?? this.#progress) this.#store(this.#progress);
  }

  /** Resolves once all that is due now is in the mailboxes. */
  catchUp(): Promise<void> {
    const turn = this.#turn.then(() => this.#send());
    this.#turn = turn.catch(() => this.#wakeIn(RETRY_MS));
    return turn;
  }

  /** What the latest jump left out, if it ended after `time` on the mock's clock. */
  skippedAfter(time: number): SkippedPackages | undefined {
    return this.#lastSkip && this.#lastSkip.now > time ? this.#lastSkip.days : undefined;
  }

  close(): void {
    this.#progress = undefined;
    clearTimeout(this.#timer);
  }

  #store(progress: Progress | undefined): void {
    writeProperty(this.sandbox.database, PROGRESS, progress ? JSON.stringify(progress) : '');
  }

  #wake(): void {
    if (this.#progress)
      this.catchUp().catch((error: unknown) => this.sandbox.reportFailure(error, 'sending data packages'));
  }

  #wakeIn(ms: number): void {
    clearTimeout(this.#timer);
    if (this.#progress) this.#timer = setTimeout(() => this.#wake(), ms).unref();
  }

  async #send(): Promise<void> {
    const progress = this.#progress;
    if (!progress) return;
    const { clock } = this.sandbox;
    const now = clock.now();
    if (now < progress.until) return this.skipToNow();
    if (now < (this.#lastSkip?.now ?? now)) this.#lastSkip = undefined;
    if (packageDayAfter(progress.until) < packageDayAfter(now)) {
      // A reset or a close takes the database away under the work.
      await this.#sendRound(progress, now).catch((error: unknown) => {
        if (!this.#signal.aborted) throw error;
      });
    }
    if (!clock.frozen)
      this.#wakeIn(Math.max(1, Math.min(packagesAt(packageDayAfter(now)) - clock.now(), MAX_SLEEP_MS)));
  }

  async #sendRound(progress: Progress, now: number): Promise<void> {
    const { sandbox } = this;
    const { daysToSend, filesOf, waitForRoom } = await import('./round.js');
    const isOver = (): boolean => this.#progress !== progress;
    if (isOver()) return;
    const due = { from: packageDayAfter(progress.until), to: packageDayAfter(now) };
    const days = await daysToSend(sandbox, due);
    for await (const { key, message } of filesOf(sandbox, days, progress.lastFile)) {
      // Joining, storing and reading a large file each take a while, so other requests come in between.
      await setImmediate();
      await waitForRoom(sandbox, message, isOver);
      if (isOver()) return;
      sandbox.database.transaction(() => {
        sandbox.mailboxes.post(message);
        this.#store({ ...progress, lastFile: key });
      });
      progress.lastFile = key;
      await setImmediate();
      if (this.#signal.aborted) return;
      sandbox.emit('mail');
    }
    if (isOver()) return;
    this.#store({ until: now });
    this.#progress = { until: now };
    if (days.from > due.from)
      this.#lastSkip = { now, days: { firstDay: dateOf(due.from), lastDay: dateOf(days.from - 1) } };
  }
}
