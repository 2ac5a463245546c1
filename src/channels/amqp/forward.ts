import { randomUUID } from 'node:crypto';
import { charsetOf } from '../../input/decode.js';
import { refuse } from '../../exchange/refusal.js';
import type { Run } from '../../exchange/run.js';
import { DENIED } from '../gateway.js';
import type { Client, Gateway } from '../gateway.js';
import { adviseOnType, businessMessageIdOf, checkProperties } from './edx.js';
import { routeAnswersToInbox } from './inbox.js';
import { addReplies } from './replies.js';
import type { OutboxMessage } from './sent-message.js';

const UNROUTED = 'DIRECTION_UNRESOLVED';

export interface Forwarded {
  run: Run;
  /** Whether anything was stored: the message, or the reply that it failed. */
  isKept: boolean;
  /** Set if the message should have failed on the reply queue, and that could not be stored. */
  isReplyLost: boolean;
}

/**
 * Takes a message from the outbox to eSett. One that cannot be routed fails on the reply queue, and so does
 * any that is not stored although the client counts it as sent (`isCommitted`).
 */
export async function forward(
  gateway: Gateway,
  client: Client,
  { queue, message, payload, correlationId }: OutboxMessage,
  signal: AbortSignal,
  isCommitted = false,
): Promise<Forwarded> {
  const { sandbox } = client;
  const { product } = queue;
  const login = gateway.loginOf(client);
  const parties = typeof login === 'string' ? [] : login.parties;
  function reply(messageId: string, sender?: string, failure?: string): void {
    const party = (parties.find(({ id }) => id === sender) ?? parties.at(0))?.id;
    const baMessageId = businessMessageIdOf(message);
    if (party) addReplies(sandbox, { product, party, messageId, baMessageId, correlationId, failure });
  }

  let isUnrouted = false;
  const run = await gateway.receive(client, { url: queue.name, signal }, (exchange) => {
    const contentType = typeof message.content_type === 'string' ? message.content_type : undefined;
    exchange.keepRequest(typeof payload === 'string' ? Buffer.from(payload) : payload, contentType);
    if (typeof login === 'string') refuse({ outcome: DENIED, explanation: login });
    const misdirected = checkProperties(exchange, message, product, login);
    isUnrouted = misdirected !== undefined;
    if (misdirected) refuse({ outcome: UNROUTED, explanation: misdirected });
    return {
      content: typeof payload === 'string' ? payload.replace(/^\uFEFF/, '') : payload,
      charset: charsetOf(contentType),
      login,
      onStore(messageId) {
        adviseOnType(exchange, message, product);
        routeAnswersToInbox(sandbox, messageId);
        reply(messageId, exchange.facts.sender);
      },
    };
  });

  const { messageId, sender, outcome } = run.entry;
  // A rule may have failed the transfer in its place.
  isUnrouted &&= outcome === UNROUTED;
  if (messageId || !(isUnrouted || isCommitted))
    return { run, isKept: Boolean(messageId), isReplyLost: false };
  const failure = isUnrouted ? 'There is no route to the receiver.' : 'The message could not be delivered.';
  const isKept =
    !signal.aborted &&
    sandbox.guard('queuing an AMQP reply', () => {
      reply(randomUUID(), sender, failure);
      sandbox.emit('mail');
    });
  return { run, isKept, isReplyLost: !isKept };
}
