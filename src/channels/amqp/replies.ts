// The reply queues tell a sender whether its message reached eSett. They tell nothing of the document.
import rhea from 'rhea';
import type { Party } from '../../market/entities.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { ECP_REPLY, ECP_SEND_EVENT, EDX_REPLY } from './addresses.js';
import type { Product } from './addresses.js';
import type { QueuedMessage } from './queued-message.js';
import { decodeId } from './rhea-internals.js';
import { writeStatusDocument } from './status-document.js';

export const MAX_REPLIES = 1000;

export interface TransferResult {
  product: Product;
  party: string;
  messageId: string;
  baMessageId?: string;
  /** As it was encoded, so that its AMQP type is kept. */
  correlationId?: Buffer;
  /** Why the message did not arrive. */
  failure?: string;
}

interface Row {
  sequence: number;
  time: number;
  messageId: string;
  baMessageId: string | null;
  correlationId: Buffer | null;
  status: string;
  failure: string | null;
  returns: number;
}

function repliesTo({ product, failure }: TransferResult): [queue: string, status: string][] {
  if (product === 'edx') return [[EDX_REPLY, failure ? 'FAILED' : 'RECEIVED']];
  if (failure) return [[ECP_REPLY, 'FAILED']];
  return [
    [ECP_REPLY, 'ACCEPTED'],
    [ECP_SEND_EVENT, 'DELIVERED'],
    [ECP_SEND_EVENT, 'RECEIVED'],
  ];
}

/** Emit the sandbox's `mail` event once this has committed. The oldest replies of a full queue give way. */
export function addReplies({ database, clock }: Sandbox, result: TransferResult): void {
  const { party, messageId, baMessageId, correlationId, failure } = result;
  const insert = 'INSERT INTO amqp_replies VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, 0)';
  const evict = `DELETE FROM amqp_replies WHERE sequence =
    (SELECT sequence FROM amqp_replies WHERE queue = ? ORDER BY sequence DESC LIMIT 1 OFFSET ?)`;
  database.transaction(() => {
    for (const [queue, status] of repliesTo(result)) {
      database.run(insert, queue, party, clock.now(), messageId, baMessageId, correlationId, status, failure);
      database.run(evict, queue, MAX_REPLIES);
    }
  });
}

function bodyOf(queue: string, { time, messageId, status, failure }: Row): unknown {
  if (queue !== EDX_REPLY) return queue === ECP_SEND_EVENT ? status : null;
  return rhea.message.data_section(Buffer.from(writeStatusDocument(time, messageId, failure ?? undefined)));
}

export function nextReply(
  { database }: Sandbox,
  queue: string,
  parties: readonly Party[],
  after: number,
): QueuedMessage | undefined {
  const sql = `
    SELECT sequence, time, message_id AS messageId, ba_message_id AS baMessageId, correlation_id AS correlationId,
      status, failure, returns
    FROM amqp_replies WHERE queue = ? AND sequence > ? AND party IN (SELECT value FROM json_each(?))
    ORDER BY sequence LIMIT 1`;
  const row = database.get<Row>(sql, queue, after, JSON.stringify(parties.map(({ id }) => id)));
  if (!row) return undefined;
  const { sequence, messageId, baMessageId, correlationId, failure, returns } = row;
  return {
    sequence,
    heading: {
      durable: true,
      delivery_count: returns,
      correlation_id: correlationId ? decodeId(correlationId) : undefined,
      application_properties: {
        ...(failure && queue === ECP_REPLY
          ? { errorID: messageId, errorMessage: failure }
          : { messageID: messageId }),
        ...(baMessageId && { baMessageID: baMessageId }),
      },
    },
    body: () => bodyOf(queue, row),
    settle: (state) =>
      database.run(
        state === 'pending'
          ? 'UPDATE amqp_replies SET returns = returns + 1 WHERE sequence = ?'
          : 'DELETE FROM amqp_replies WHERE sequence = ?',
        sequence,
      ),
  };
}
