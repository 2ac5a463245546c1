import type rhea from 'rhea';
import type { Party } from '../../market/entities.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { nextInInbox } from './inbox.js';
import type { QueuedMessage } from './queued-message.js';
import { nextReply } from './replies.js';
import { isSelected } from './subscription.js';
import type { Subscription } from './subscription.js';

export type Settle = QueuedMessage['settle'];

/** A message for one receiver. Unless that is browsing, no other gets it until it is `pending` again. */
export interface ReservedMessage {
  message: rhea.Message;
  settle: Settle;
}

/** How far a receiver has looked, so that a message which it passes over is read once. */
interface Cursor {
  after: number;
  /** The count of returned messages at the time. */
  returns: number;
}

/** Hands out the messages of a sandbox's inboxes and reply queues. */
export class Queues {
  readonly #reserved = { inbox: new Set<number>(), reply: new Set<number>() };
  readonly #cursors = new WeakMap<Subscription, Cursor>();
  readonly #signal: AbortSignal;
  #returns = 0;

  constructor(private readonly sandbox: Sandbox) {
    this.#signal = sandbox.signal;
  }

  reserve(subscription: Subscription, parties: readonly Party[]): ReservedMessage | undefined {
    const { queue, isBrowsing } = subscription;
    const isInbox = queue.kind === 'inbox';
    const reserved = this.#reserved[isInbox ? 'inbox' : 'reply'];
    const cursor = this.#cursorOf(subscription);
    for (;;) {
      const queued = isInbox
        ? nextInInbox(this.sandbox, queue.product, parties, cursor.after)
        : nextReply(this.sandbox, queue.name, parties, cursor.after);
      if (!queued) return undefined;
      cursor.after = queued.sequence;
      if (reserved.has(queued.sequence) || !isSelected(subscription, queued)) continue;
      const message = { ...queued.heading, body: queued.body() };
      return { message, settle: isBrowsing ? () => undefined : this.#hold(queued, reserved) };
    }
  }

  #cursorOf(subscription: Subscription): Cursor {
    let cursor = this.#cursors.get(subscription);
    if (!cursor || (cursor.returns !== this.#returns && !subscription.isBrowsing))
      this.#cursors.set(subscription, (cursor = { after: 0, returns: this.#returns }));
    return cursor;
  }

  #hold(queued: QueuedMessage, reserved: Set<number>): Settle {
    const { sandbox } = this;
    reserved.add(queued.sequence);
    return (state, error) => {
      if (this.#signal.aborted) return;
      const isStored = sandbox.guard('settling an AMQP message', () => queued.settle(state, error));
      // A settled message that the disk did not take stays reserved, or its receiver would get it for ever.
      if (isStored || state === 'pending') reserved.delete(queued.sequence);
      if (state !== 'pending') return;
      this.#returns++;
      sandbox.guard('returning an AMQP message', () => sandbox.emit('mail'));
    };
  }
}
