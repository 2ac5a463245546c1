import { setImmediate } from 'node:timers/promises';
import type rhea from 'rhea';
import { OVER_BUDGET } from '../../input/memory-budget.js';
import { CUT_OFF, FAILED, NOT_TAKEN } from '../gateway.js';
import type { Gateway, Client } from '../gateway.js';
import { answerOf } from '../transfer-answer.js';
import type { ClientConnection } from '../transfer-answer.js';
import { queueNameOf } from './addresses.js';
import { ERRORS } from './errors.js';
import type { BrokerRefusal } from './errors.js';
import { forward } from './forward.js';
import type { Forwarded } from './forward.js';
import { isCoordinator, readCommand, settleIncoming } from './rhea-internals.js';
import type { IncomingOutcome, IncomingTransfer } from './rhea-internals.js';
import { readSentMessage } from './sent-message.js';
import type { OutboxMessage, SentMessage } from './sent-message.js';
import { UNKNOWN_TRANSACTION } from './transactions.js';
import type { Transactions } from './transactions.js';

const ABORTED: BrokerRefusal = {
  error: ERRORS.failed,
  outcome: CUT_OFF,
  explanation: 'The client aborted a message in mid-transfer. Nothing was processed.',
};
const NO_ROOM: BrokerRefusal = { error: ERRORS.full, outcome: FAILED, explanation: OVER_BUDGET };
const NO_COMMAND: BrokerRefusal = {
  error: ERRORS.unsupported,
  outcome: NOT_TAKEN,
  explanation:
    'The transaction coordinator declares and discharges local transactions, and got something else. Distributed (XA) transactions are not supported.',
};

/** Takes what one connection sends, a message at a time and in order: documents, and commands for its transactions. */
export class Outbox {
  #last: Promise<unknown> = Promise.resolve();
  /** The transactions that each coordinator link has declared. */
  readonly #declared = new WeakMap<rhea.Receiver, string[]>();

  constructor(
    private readonly gateway: Gateway,
    private readonly client: Client,
    private readonly line: ClientConnection,
    private readonly transactions: Transactions,
  ) {}

  receive(transfer: IncomingTransfer<AbortSignal>): void {
    const { receiver, delivery, bytes, transaction, isAborted, begun: signal } = transfer;
    const claim = this.gateway.budget.claim();
    const refusal = isAborted ? ABORTED : claim(bytes.length) ? undefined : NO_ROOM;
    const sent = { bytes, address: receiver.target?.address, signal };
    const take = (): IncomingOutcome | Promise<IncomingOutcome> => {
      if (refusal) return this.#refuse(refusal, sent, transaction);
      if (isCoordinator(receiver)) return this.#obey(receiver, sent);
      if (transaction === undefined) return this.#send(sent, () => claim(0));
      claim(0);
      return this.#hold(sent, transaction);
    };
    this.#inTurn(async () => {
      try {
        settleIncoming(delivery, await take(), transaction);
      } finally {
        claim(0);
      }
      if (receiver.is_open()) receiver.add_credit(1);
      // rhea gives two deliveries that settle in one tick the outcome of the first.
      await setImmediate();
    });
  }

  /** Rolls back what a coordinator link that has closed left open, or without one, what the connection did. */
  abandon(coordinator?: rhea.Receiver): void {
    const cause = 'The client left without committing its transaction';
    this.#inTurn(() => {
      if (!coordinator) return this.transactions.rollBackAll(cause);
      for (const id of this.#declared.get(coordinator) ?? []) this.transactions.rollBack(id, cause);
    });
  }

  #inTurn(work: () => unknown): void {
    this.#last = this.#last.then(work).catch((error: unknown) => {
      this.client.sandbox.reportFailure(error, 'taking an AMQP message');
      this.line.socket.destroy();
    });
  }

  /** `onForwarded` comes before any wait that a rule asks for. */
  async #send(sent: SentMessage, onForwarded: () => void): Promise<IncomingOutcome> {
    const message = readSentMessage(sent);
    if ('error' in message) return this.#refuse(message, sent);
    const forwarded = await forward(this.gateway, this.client, message, sent.signal);
    onForwarded();
    return { error: await this.#errorOf(forwarded) };
  }

  #hold(sent: SentMessage, transaction: string): IncomingOutcome {
    const message = readSentMessage(sent);
    if ('error' in message) return this.#refuse(message, sent, transaction);
    // A reset has overtaken it, so the refusal stays out of the journal.
    if (sent.signal.aborted) return this.#refuse(ABORTED, sent, transaction);
    // A copy, since a slice would keep all that was read with it in memory.
    const refusal = this.transactions.addMessage(transaction, { ...sent, bytes: Buffer.from(sent.bytes) });
    return refusal ? this.#refuse(refusal, sent, transaction) : {};
  }

  async #obey(coordinator: rhea.Receiver, sent: SentMessage): Promise<IncomingOutcome> {
    const { transactions } = this;
    const command = readCommand(sent.bytes);
    if (!command) return this.#refuse(NO_COMMAND, sent);
    if (command.kind === 'declare') {
      const id = transactions.declare();
      if (typeof id !== 'string') return this.#refuse(id, sent);
      const open = this.#declared.get(coordinator)?.filter((it) => transactions.has(it)) ?? [];
      this.#declared.set(coordinator, [...open, id]);
      return { declared: id };
    }
    if (!transactions.has(command.id)) return this.#refuse(UNKNOWN_TRANSACTION, sent);
    if (command.kind === 'rollback') {
      transactions.rollBack(command.id);
      return {};
    }
    const forwarded: Forwarded[] = [];
    const error = await transactions.commit(command.id, (messages) => this.#forwardAll(messages, forwarded));
    const errors = [];
    for (const each of forwarded) errors.push(await this.#errorOf(each));
    return { error: error ?? (errors.at(0) && ERRORS.rolledBack) };
  }

  /** The first message decides the commit. What it has stored cannot be taken back, so the rest follow it. */
  async #forwardAll(messages: SentMessage[], forwarded: Forwarded[]): Promise<boolean> {
    for (const sent of messages) {
      const message = readSentMessage(sent) as OutboxMessage;
      forwarded.push(await forward(this.gateway, this.client, message, sent.signal, forwarded.length > 0));
      if (!forwarded[0].isKept) return false;
    }
    return true;
  }

  async #errorOf({ run, isReplyLost }: Forwarded): Promise<rhea.AmqpError | undefined> {
    const answer = (await answerOf(run, this.line)) ?? 'failed';
    if (answer !== 'taken') return ERRORS[answer];
    return isReplyLost ? ERRORS.failed : undefined;
  }

  #refuse(
    { error, outcome, explanation }: BrokerRefusal,
    { address, signal }: SentMessage,
    transaction?: string,
  ): IncomingOutcome {
    this.gateway.explain(this.client, outcome, explanation, {
      url: queueNameOf(address) || undefined,
      signal,
    });
    if (transaction !== undefined) this.transactions.noteRefusedMessage(transaction);
    return { error };
  }
}
