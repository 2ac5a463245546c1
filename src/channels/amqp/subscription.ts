import type rhea from 'rhea';
import { quote } from '../../text/suggest.js';
import { NOT_TAKEN } from '../gateway.js';
import { findQueue, queueNameOf } from './addresses.js';
import type { QueueAddress } from './addresses.js';
import { ERRORS } from './errors.js';
import type { BrokerRefusal } from './errors.js';
import type { QueuedMessage } from './queued-message.js';
import { describedValueOf, typedIdOf } from './rhea-internals.js';
import { SelectorError, parseSelector } from './selector.js';
import type { Selector, SelectorValue } from './selector.js';

/** A filter is described by a name or by a number. */
const SELECTOR_FILTER: unknown[] = ['apache.org:selector-filter:string', 0x468c_0000_0004];
/** It leaves out what the connection itself has sent, and so changes nothing here. */
const NO_LOCAL_FILTER: unknown[] = ['apache.org:no-local-filter:list', 0x468c_0000_0003];

/** What a client's receiver asks for. */
export interface Subscription {
  queue: QueueAddress;
  selectors: Selector[];
  /** It gets copies, and the messages stay. */
  isBrowsing: boolean;
}

export function subscriptionOf(source: rhea.Source | undefined): Subscription | BrokerRefusal {
  const refusal = (error: rhea.AmqpError, explanation: string): BrokerRefusal => ({
    error,
    outcome: NOT_TAKEN,
    explanation,
  });
  const queue = findQueue(queueNameOf(source?.address), 'receive');
  if (typeof queue === 'string') return refusal(ERRORS.noQueue, queue);
  const selectors: Selector[] = [];
  for (const [name, filter] of Object.entries(source?.filter ?? {})) {
    const { descriptor, value } = describedValueOf(filter);
    if (value === null || NO_LOCAL_FILTER.includes(descriptor)) continue;
    if (!SELECTOR_FILTER.includes(descriptor))
      return refusal(
        ERRORS.unsupported,
        `The receiver's filter ${quote(name)} is of an unknown kind. Use a JMS selector, ${String(SELECTOR_FILTER[0])}.`,
      );
    // Some clients send the text as bytes.
    const text = (value as string | Buffer).toString();
    try {
      selectors.push(parseSelector(text));
    } catch (error) {
      if (!(error instanceof SelectorError)) throw error;
      return refusal(ERRORS.invalid, `The selector ${quote(text)} is not valid: ${error.message}.`);
    }
  }
  return { queue, selectors, isBrowsing: source?.distribution_mode === 'copy' };
}

/** An id as a JMS client shows it, and so as it writes it in a selector. */
function jmsIdOf(id: unknown): string | undefined {
  if (id === undefined) return undefined;
  const { type, text } = typedIdOf(id);
  return type === 'string' ? text : `ID:AMQP_${type.toUpperCase()}:${text}`;
}

export function isSelected({ selectors }: Subscription, { heading }: QueuedMessage): boolean {
  if (selectors.length === 0) return true;
  const { message_id: id, delivery_count: returns = 0 } = heading;
  const fields = new Map<string, SelectorValue>([
    ...Object.entries<SelectorValue>(heading.application_properties ?? {}),
    ['JMSCorrelationID', jmsIdOf(heading.correlation_id)],
    ['JMSMessageID', id === undefined ? undefined : `ID:AMQP_NO_PREFIX:${String(id)}`],
    ['JMSType', heading.subject],
    ['JMSPriority', 4],
    ['JMSDeliveryMode', 'PERSISTENT'],
    ['JMSRedelivered', returns > 0],
    ['JMSXDeliveryCount', returns + 1],
  ]);
  return selectors.every((selector) => selector(fields));
}
