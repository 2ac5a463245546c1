import type rhea from 'rhea';
import { messageOf } from '../../input/input-error.js';
import { MAX_DOCUMENT_BYTES, TOO_LARGE } from '../../services/msgs/intake.js';
import { NOT_TAKEN, OVERSIZED } from '../gateway.js';
import { findQueue, queueNameOf } from './addresses.js';
import type { QueueAddress } from './addresses.js';
import { payloadOf } from './edx.js';
import { ERRORS } from './errors.js';
import type { BrokerRefusal } from './errors.js';
import { decodeMessage } from './rhea-internals.js';

const MAX_ID_BYTES = 1024;

/** A message as a client sent it. It stays encoded while it waits, so that its size is known. */
export interface SentMessage {
  bytes: Buffer;
  /** The target of its link. A link without one, as JMS makes them, names the queue in each message. */
  address: string | undefined;
  /** The sandbox's, as it was when the first frame came. */
  signal: AbortSignal;
}

export interface OutboxMessage {
  queue: QueueAddress;
  message: rhea.Message;
  payload: Buffer | string;
  /** What its replies are correlated by, as it was encoded. */
  correlationId: Buffer | undefined;
}

/** Reads a message, or says why a broker would not take it. */
export function readSentMessage({ bytes, address }: SentMessage): OutboxMessage | BrokerRefusal {
  const undecodable = (explanation: string): BrokerRefusal => ({
    error: ERRORS.undecodable,
    outcome: 'NOT_VALID_DATA_FLOW',
    explanation,
  });
  let decoded;
  try {
    decoded = decodeMessage(bytes);
  } catch (error) {
    return undecodable(`The message is not encoded as AMQP 1.0 asks: ${messageOf(error)}.`);
  }
  const { message, messageId, correlationId = messageId } = decoded;
  const queue = findQueue(queueNameOf(address ?? message.to), 'send');
  if (typeof queue === 'string') return { error: ERRORS.noQueue, outcome: NOT_TAKEN, explanation: queue };
  const payload = payloadOf(message);
  if (payload === undefined)
    return undecodable('The body holds no document. Send its bytes as a data section.');
  if (Buffer.byteLength(payload) > MAX_DOCUMENT_BYTES)
    return { error: ERRORS.tooLarge, outcome: OVERSIZED, explanation: TOO_LARGE };
  if (correlationId && correlationId.length > MAX_ID_BYTES) {
    const explanation = `The message's correlation id, or its message id, is longer than ${MAX_ID_BYTES} bytes.`;
    return { error: ERRORS.invalid, outcome: NOT_TAKEN, explanation };
  }
  return { queue, message, payload, correlationId };
}
