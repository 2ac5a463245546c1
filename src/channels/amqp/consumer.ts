import type rhea from 'rhea';
import type { ReservedMessage, Settle } from './queues.js';
import { agreeToSettleMode, finishDrain, linkFlowOf, forgetDelivery } from './rhea-internals.js';
import type { TransactionalSettlement } from './rhea-internals.js';
import type { Retirement } from './transactions.js';

const MAX_UNSETTLED = 100;
const SETTLED = 1;

/** What each of a receiver's outcomes does to a delivery. */
const OUTCOMES = {
  accepted: ['delivered'],
  released: ['pending', 'The receiver released the message.'],
  rejected: ['failed', 'The receiver rejected the message.'],
} satisfies Record<TransactionalSettlement['outcome'], Parameters<Settle>>;

/** A client's receiver. What it does not settle goes back to the queue. */
export class Consumer {
  readonly #unsettled = new Map<rhea.Delivery, Settle>();
  #sent = 0;
  #next: NodeJS.Immediate | undefined;
  #isClosed = false;

  constructor(
    readonly link: rhea.Sender,
    private readonly reserve: () => ReservedMessage | undefined,
  ) {
    if (link.snd_settle_mode === SETTLED) agreeToSettleMode(link);
    const on = (event: string, outcome: Parameters<Settle>): unknown =>
      link.on(event, ({ delivery }: rhea.EventContext) => delivery && this.#finish(delivery)?.(...outcome));
    for (const [event, outcome] of Object.entries(OUTCOMES)) on(event, outcome);
    // This follows any of the above, and then finds nothing left to do.
    on('settled', OUTCOMES.accepted);
    link.on('sender_flow', () => this.wake());
    this.wake();
  }

  /** Sends later, since rhea would write a transfer ahead of the link's own attach. */
  wake(): void {
    if (!this.#isClosed) this.#next ??= setImmediate(() => this.#send());
  }

  /** Gives up the deliveries that the client has settled within a transaction. They now end with that. */
  retire({ first, last, outcome }: TransactionalSettlement): Retirement[] {
    const committed: Parameters<Settle> = OUTCOMES[outcome];
    return [...this.#unsettled.keys()]
      .filter(({ id }) => id >= first && id <= last)
      .map((delivery) => {
        const settle = this.#finish(delivery);
        return (isCommitted) =>
          isCommitted ? settle?.(...committed) : settle?.('pending', 'The transaction was rolled back.');
      });
  }

  close(): void {
    this.#isClosed = true;
    clearImmediate(this.#next);
    for (const delivery of this.#unsettled.keys()) {
      forgetDelivery(delivery);
      this.#finish(delivery)?.('pending', 'The receiver left without settling the message.');
    }
  }

  #send(): void {
    const { link } = this;
    const { credit, written, isDraining } = linkFlowOf(link);
    this.#next = undefined;
    if (!link.is_open()) return;
    // rhea counts credit as used only once a transfer is written.
    if (this.#sent > written) return;
    const reserved = credit > 0 && link.sendable() && this.#unsettled.size < MAX_UNSETTLED && this.reserve();
    if (reserved) {
      const delivery = link.send(reserved.message);
      this.#sent = written + 1;
      if (delivery.settled) reserved.settle('delivered');
      else this.#unsettled.set(delivery, reserved.settle);
      this.wake();
    } else if (isDraining && credit > 0) {
      finishDrain(link);
    }
  }

  /** Ends a delivery on the wire. Returns what ends it in its queue, the first time. */
  #finish(delivery: rhea.Delivery): Settle | undefined {
    const settle = this.#unsettled.get(delivery);
    if (!settle) return undefined;
    this.#unsettled.delete(delivery);
    delivery.update(true);
    forgetDelivery(delivery);
    this.wake();
    return settle;
  }
}
