// An inbox is the party's pending deliveries, so it is as durable as they are.
import rhea from 'rhea';
import type { Party } from '../../market/entities.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { recordAttempt } from '../deliveries.js';
import { fileOf } from '../outgoing.js';
import type { Product } from './addresses.js';
import { inboxHeading } from './edx.js';
import type { QueuedMessage } from './queued-message.js';

/** Where the market names no channel for a party, the answers to what it sent here come back here. */
export function routeAnswersToInbox({ database }: Sandbox, messageId: string): void {
  const sql = `INSERT OR IGNORE INTO deliveries
    SELECT sequence, 'amqp', 'pending', 0, '[]' FROM outbound_messages WHERE in_reply_to = ?`;
  database.run(sql, messageId);
}

export function nextInInbox(
  sandbox: Sandbox,
  product: Product,
  parties: readonly Party[],
  after: number,
): QueuedMessage | undefined {
  const { database, mailboxes } = sandbox;
  const sql = `
    SELECT sequence FROM deliveries JOIN outbound_messages ON sequence = message
    WHERE state = 'pending' AND channel = 'amqp' AND held_until IS NULL
      AND message > ? AND party IN (SELECT value FROM json_each(?))
    ORDER BY message LIMIT 1`;
  const next = database.get<{ sequence: number }>(sql, after, JSON.stringify(parties.map(({ id }) => id)));
  if (!next) return undefined;
  const [message] = mailboxes.list({ ...next, content: false });
  const party = parties.find(({ id }) => id === message.party) as Party;
  return {
    sequence: message.sequence,
    heading: { ...inboxHeading(message, party, product), delivery_count: message.delivery?.attempts.length },
    body: (): unknown => rhea.message.data_section(fileOf(mailboxes.list(next)[0]).content),
    settle: (state, error) => recordAttempt(sandbox, message, error, state),
  };
}
