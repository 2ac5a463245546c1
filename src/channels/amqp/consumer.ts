import type rhea from 'rhea';
import type { Delivery } from '../../sandbox/message.js';
import type { ReservedMessage } from './queues.js';

const MAX_UNSETTLED = 100;
const SETTLED = 1;

/** What rhea keeps of a link and leaves out of its types. */
interface SenderState {
  credit: number;
  delivery_count: number;
  _draining: boolean;
  local: { attach: { snd_settle_mode?: number } };
  connection: { _register(): void };
}

/** A client's receiver. What it does not settle goes back to the queue. */
export class Consumer {
  readonly #unsettled = new Map<rhea.Delivery, ReservedMessage['settle']>();
  readonly #state: SenderState;
  #sent = 0;
  #next: NodeJS.Immediate | undefined;
  #isClosed = false;

  constructor(
    readonly link: rhea.Sender,
    private readonly reserve: () => ReservedMessage | undefined,
  ) {
    this.#state = link as unknown as SenderState;
    if (link.snd_settle_mode === SETTLED) this.#state.local.attach.snd_settle_mode = SETTLED;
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
      // Otherwise rhea keeps it, and all that follow it in the session.
      Object.assign(delivery, { remote_settled: true });
      this.#settle(delivery, 'pending', 'The receiver left without settling the message.');
    }
  }

  #send(): void {
    const { link } = this;
    const state = this.#state;
    this.#next = undefined;
    if (!link.is_open()) return;
    // rhea counts credit as used only once a transfer is written.
    if (this.#sent > state.delivery_count) return;
    const reserved =
      state.credit > 0 && link.sendable() && this.#unsettled.size < MAX_UNSETTLED && this.reserve();
    if (reserved) {
      const delivery = link.send(reserved.message);
      this.#sent = state.delivery_count + 1;
      if (delivery.settled) reserved.settle('delivered');
      else this.#unsettled.set(delivery, reserved.settle);
      this.wake();
    } else if (state._draining && state.credit > 0) {
      link.set_drained(true);
      state.connection._register();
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
