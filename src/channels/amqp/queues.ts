import type rhea from 'rhea';
import type { Party } from '../../market/entities.js';
import type { Delivery } from '../../sandbox/message.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { recordAttempt } from '../deliveries.js';
import { inboxMessage } from './edx.js';

export const MAX_REPLIES = 1000;

/** A message that one receiver has, and no other gets until it is `pending` again. */
export interface ReservedMessage {
  message: rhea.Message;
  settle: (state: Delivery['state'], error?: string) => void;
}

interface Reply {
  party: string;
  message: rhea.Message;
  returns: number;
  isReserved: boolean;
}

/** A sandbox's inboxes and reply queues. An inbox is the party's pending deliveries, so it is as durable as they are. */
export class Queues {
  readonly #reserved = new Set<number>();
  readonly #replies = new Set<Reply>();
  #isOpen = true;

  constructor(private readonly sandbox: Sandbox) {}

  /** Where the market names no channel for a party, the answers to what it sent here come back here. */
  routeAnswers(messageId: string): void {
    const sql = `INSERT OR IGNORE INTO deliveries
      SELECT sequence, 'amqp', 'pending', 0, '[]' FROM outbound_messages WHERE in_reply_to = ?`;
    this.sandbox.database.run(sql, messageId);
  }

  addReply(party: Party, message: rhea.Message): void {
    this.#replies.add({ party: party.id, message, returns: 0, isReserved: false });
    const [oldest] = this.#replies;
    if (this.#replies.size > MAX_REPLIES) this.#replies.delete(oldest);
  }

  reserveReply(parties: readonly Party[]): ReservedMessage | undefined {
    const reply = [...this.#replies].find(
      ({ party, isReserved }) => !isReserved && parties.some(({ id }) => id === party),
    );
    if (!reply) return undefined;
    reply.isReserved = true;
    return {
      message: { ...reply.message, delivery_count: reply.returns++ },
      settle: (state) => {
        reply.isReserved = false;
        if (state === 'pending') this.#announce();
        else this.#replies.delete(reply);
      },
    };
  }

  reserveMessage(parties: readonly Party[]): ReservedMessage | undefined {
    const { sandbox } = this;
    const sql = `
      SELECT sequence FROM deliveries JOIN outbound_messages ON sequence = message
      WHERE state = 'pending' AND channel = 'amqp' AND held_until IS NULL
        AND party IN (SELECT value FROM json_each(?)) AND sequence NOT IN (SELECT value FROM json_each(?))
      ORDER BY sequence LIMIT 1`;
    const lists = [parties.map(({ id }) => id), [...this.#reserved]].map((list) => JSON.stringify(list));
    const next = sandbox.database.get<{ sequence: number }>(sql, ...lists);
    if (!next) return undefined;
    const [message] = sandbox.mailboxes.list(next);
    const { sequence, delivery } = message;
    const party = parties.find(({ id }) => id === message.party) as Party;
    this.#reserved.add(sequence);
    return {
      message: { ...inboxMessage(message, party), delivery_count: delivery?.attempts.length },
      settle: (state, error) => {
        this.#reserved.delete(sequence);
        if (this.#isOpen) recordAttempt(sandbox, { sequence, delivery }, error, state);
        if (state === 'pending') this.#announce();
      },
    };
  }

  close(): void {
    this.#isOpen = false;
  }

  #announce(): void {
    if (this.#isOpen) this.sandbox.emit('mail');
  }
}
