import type rhea from 'rhea';
import type { Delivery } from '../../sandbox/message.js';
import type { ReservedMessage } from './queues.js';
import { agreeToSettleMode, finishDrain, flowOf, forgetDelivery } from './rhea-internals.js';

const MAX_UNSETTLED = 100;
const SETTLED = 1;

/** A client's receiver. What it does not settle goes back to the queue. */
export class Consumer {
  readonly #unsettled = new Map<rhea.Delivery, ReservedMessage['settle']>();
  #sent = 0;
  #next: NodeJS.Immediate | undefined;
  #isClosed = false;

  constructor(
    readonly link: rhea.Sender,
    private readonly reserve: () => ReservedMessage | undefined,
  ) {
    if (link.snd_settle_mode === SETTLED) agreeToSettleMode(link);
    const on = (event: string, state: Delivery['state'], error?: string): unknown =>
      link.on(event, ({ delivery }: rhea.EventContext) => delivery && this.#settle(delivery, state, error));
    on('accepted', 'delivered');
    on('released', 'pending', 'The receiver released the message.');
    on('rejected', 'failed', 'The receiver rejected the message.');
    // This follows any of the above, and then finds nothing left to do.
    on('settled', 'delivered');
    link.on('sender_flow', () => this.wake());
    this.wake();
  }

  /** Sends later, since rhea would write a transfer ahead of the link's own attach. */
  wake(): void {
    if (!this.#isClosed) this.#next ??= setImmediate(() => this.#send());
  }

  close(): void {
    this.#isClosed = true;
    clearImmediate(this.#next);
    for (const delivery of this.#unsettled.keys()) {
      forgetDelivery(delivery);
      this.#settle(delivery, 'pending', 'The receiver left without settling the message.');
    }
  }

  #send(): void {
    const { link } = this;
    const { credit, written, isDraining } = flowOf(link);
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

  #settle(delivery: rhea.Delivery, state: Delivery['state'], error?: string): void {
    const settle = this.#unsettled.get(delivery);
    if (!settle) return;
    this.#unsettled.delete(delivery);
    delivery.update(true);
    settle(state, error);
    this.wake();
  }
}
