import { DEFAULT_LIMITS } from '../scenario/scenario.js';
import type { Sandbox } from './sandbox.js';
import { SharedBudget } from './shared-budget.js';
import type { Holder } from './shared-budget.js';
import { dropStoredMessages, storedMessageBytes } from './stored-messages.js';

const MB = 1024 * 1024;
const MAX_JOURNAL_BYTES = 256 * MB;
/** For the journals whose scenario asks for more than the default. One of them may ask for all of it. */
const MAX_RAISED_JOURNAL_BYTES = 1024 * MB;
const MAX_STORED_BYTES = 256 * MB;
/** A database is counted again once its size has changed by this much. */
const RECOUNT_BYTES = 64 * 1024;
const WORK = 'making room for other sandboxes';

/** Bounds the memory that the journals and the stored messages of all sandboxes take together. */
export class SharedMemory {
  readonly #journals = new SharedBudget(MAX_JOURNAL_BYTES);
  readonly #raisedJournals = new SharedBudget(MAX_RAISED_JOURNAL_BYTES);
  readonly #stored = new SharedBudget(MAX_STORED_BYTES);

  add(sandbox: Sandbox): void {
    this.#addJournal(sandbox);
    // What the file of --db holds takes no memory.
    if (sandbox.database.isInMemory) this.#addDatabase(sandbox);
  }

  #addJournal(sandbox: Sandbox): void {
    const holder: Holder = { giveWay: () => sandbox.journal.dropOldest() };
    const update = (): void => {
      const { limits, bytes } = sandbox.journal;
      const isRaised = limits.journalBytes > DEFAULT_LIMITS.journalBytes;
      this.#journals.update(holder, isRaised ? 0 : bytes);
      this.#raisedJournals.update(holder, isRaised ? bytes : 0);
    };
    // A reset brings a new journal.
    const follow = (): void => {
      sandbox.journal.onGrowth = update;
      update();
    };
    follow();
    sandbox.on('reset', follow).on('close', () => {
      sandbox.journal.onGrowth = undefined;
      sandbox.journal.clear();
      update();
    });
  }

  #addDatabase(sandbox: Sandbox): void {
    const { database } = sandbox;
    let countedAt = database.bytes;
    let pending: NodeJS.Immediate | undefined;

    const count = (): number => {
      database.releaseMemory();
      countedAt = database.bytes;
      return storedMessageBytes(sandbox);
    };
    const holder: Holder = {
      giveWay() {
        let left = 0;
        sandbox.guard(WORK, () => {
          dropStoredMessages(sandbox);
          left = count();
        });
        return left;
      },
    };
    const check = (): void => {
      pending = undefined;
      if (Math.abs(database.bytes - countedAt) >= RECOUNT_BYTES) this.#stored.update(holder, count());
    };
    // Later, so that it is outside any transaction and done once for many changes.
    database.onChange = () => void (pending ??= setImmediate(() => sandbox.guard(WORK, check)));
    sandbox.on('close', () => {
      database.onChange = undefined;
      clearImmediate(pending);
      this.#stored.update(holder, 0);
    });
  }
}
