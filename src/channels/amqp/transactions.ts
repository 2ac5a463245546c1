import { randomBytes } from 'node:crypto';
import type rhea from 'rhea';
import { OVER_BUDGET } from '../../input/memory-budget.js';
import type { Claim } from '../../input/memory-budget.js';
import { FAILED, NOT_TAKEN } from '../gateway.js';
import type { Client, Gateway } from '../gateway.js';
import { ERRORS } from './errors.js';
import type { BrokerRefusal } from './errors.js';
import type { SentMessage } from './sent-message.js';

const MAX_TRANSACTIONS = 100;
/** What the open transactions of one connection may have sent. */
const MAX_UNCOMMITTED = 1000;
/** And what they may have received. */
const MAX_RETIREMENTS = 10_000;
const TRANSACTION_TIMEOUT_MS = 5 * 60_000;

/** Ends a delivery that the client has settled within a transaction. */
export type Retirement = (isCommitted: boolean) => void;

interface Transaction {
  sent: SentMessage[];
  retirements: Retirement[];
  /** Runs from the first message that is sent, since an empty transaction holds nothing. */
  timeout?: NodeJS.Timeout;
  /** Set once it can only be rolled back. */
  failure?: BrokerRefusal;
}

const rolledBack = (explanation: string, error = ERRORS.rolledBack): BrokerRefusal => ({
  error,
  outcome: NOT_TAKEN,
  explanation,
});
export const UNKNOWN_TRANSACTION = rolledBack(
  'The client named a transaction that is not open on its connection. Declare it first.',
  ERRORS.noTransaction,
);
const TOO_MANY: BrokerRefusal = {
  error: ERRORS.full,
  outcome: NOT_TAKEN,
  explanation: `The connection has sent ${MAX_UNCOMMITTED} messages that are not committed. Commit more often.`,
};

/** The open transactions of one connection, by their ids in hex (AMQP 1.0, part 4). */
export class Transactions {
  readonly #open = new Map<string, Transaction>();
  readonly #claim: Claim;

  constructor(
    private readonly gateway: Gateway,
    private readonly client: Client,
  ) {
    this.#claim = gateway.budget.claim();
  }

  declare(): string | BrokerRefusal {
    if (this.#open.size >= MAX_TRANSACTIONS)
      return rolledBack(`The connection has ${MAX_TRANSACTIONS} open transactions already.`, ERRORS.full);
    const id = randomBytes(8).toString('hex');
    this.#open.set(id, { sent: [], retirements: [] });
    return id;
  }

  /** Keeps a message until the commit, or returns why not. */
  addMessage(id: string, message: SentMessage): BrokerRefusal | undefined {
    const transaction = this.#open.get(id);
    if (!transaction) return UNKNOWN_TRANSACTION;
    if (transaction.failure) return transaction.failure;
    transaction.sent.push(message);
    if (this.#uncommitted.length > MAX_UNCOMMITTED) return TOO_MANY;
    if (!this.#claimRoom()) return { error: ERRORS.full, outcome: FAILED, explanation: OVER_BUDGET };
    transaction.timeout ??= setTimeout(() => {
      const explanation = `A transaction was not committed within ${TRANSACTION_TIMEOUT_MS / 60_000} minutes of its first message, so none of its messages was processed.`;
      this.#fail(transaction, rolledBack(explanation, ERRORS.timedOut));
      this.gateway.explain(this.client, NOT_TAKEN, explanation);
    }, TRANSACTION_TIMEOUT_MS).unref();
    return undefined;
  }

  addRetirement(id: string, retire: Retirement): void {
    const transaction = this.#open.get(id);
    const count = [...this.#open.values()].reduce((sum, { retirements }) => sum + retirements.length, 0);
    if (transaction && count < MAX_RETIREMENTS) return void transaction.retirements.push(retire);
    const refusal = transaction
      ? rolledBack(
          `The connection has received ${MAX_RETIREMENTS} messages that are not committed. Commit more often.`,
        )
      : UNKNOWN_TRANSACTION;
    if (!transaction?.failure) this.gateway.explain(this.client, refusal.outcome, refusal.explanation);
    if (transaction) this.#fail(transaction, refusal);
    retire(false);
  }

  /** A client may commit without a look at each message's outcome, so the commit must fail too. */
  noteRefusedMessage(id: string): void {
    const transaction = this.#open.get(id);
    const explanation = 'The transaction was rolled back, since one of its messages was refused.';
    if (transaction) this.#fail(transaction, rolledBack(explanation));
  }

  /** Drops what was sent before a reset. A transaction that has sent nothing goes on, as JMS always has one open. */
  noteReset(): void {
    for (const transaction of this.#open.values()) {
      if (transaction.sent.length === 0) continue;
      this.#fail(transaction, rolledBack('The transaction was rolled back, since the sandbox was reset.'));
    }
  }

  /** Returns the error of a commit that fails. `process` returns whether the messages were taken. */
  async commit(
    id: string,
    process: (sent: SentMessage[]) => Promise<boolean>,
  ): Promise<rhea.AmqpError | undefined> {
    const transaction = this.#open.get(id);
    if (!transaction) return ERRORS.noTransaction;
    clearTimeout(transaction.timeout);
    const { failure, sent } = transaction;
    const isCommitted = !failure && (await process(sent));
    this.#end(id, transaction, isCommitted);
    return isCommitted ? undefined : (failure?.error ?? ERRORS.rolledBack);
  }

  rollBack(id: string, cause = 'The client rolled a transaction back'): void {
    const transaction = this.#open.get(id);
    if (!transaction) return;
    const { length } = transaction.sent;
    const lost = length === 1 ? 'its message was' : `its ${length} messages were`;
    if (length > 0) this.gateway.explain(this.client, NOT_TAKEN, `${cause}, so ${lost} not processed.`);
    this.#end(id, transaction, false);
  }

  has(id: string): boolean {
    return this.#open.has(id);
  }

  rollBackAll(cause: string): void {
    for (const id of this.#open.keys()) this.rollBack(id, cause);
  }

  get #uncommitted(): SentMessage[] {
    return [...this.#open.values()].flatMap(({ sent }) => sent);
  }

  #claimRoom(): boolean {
    return this.#claim(this.#uncommitted.reduce((sum, { bytes }) => sum + bytes.length, 0));
  }

  #fail(transaction: Transaction, failure: BrokerRefusal): void {
    clearTimeout(transaction.timeout);
    transaction.failure ??= failure;
    transaction.sent = [];
    this.#claimRoom();
  }

  #end(id: string, { timeout, retirements }: Transaction, isCommitted: boolean): void {
    clearTimeout(timeout);
    this.#open.delete(id);
    this.#claimRoom();
    for (const retire of retirements) retire(isCommitted);
  }
}
