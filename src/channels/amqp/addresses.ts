import { listOf, quote } from '../../text/suggest.js';

/** An EDX toolbox, or the plain ECP endpoint that it is built on. */
export type Product = 'edx' | 'ecp';

export interface QueueAddress {
  name: string;
  product: Product;
  kind: 'outbox' | 'inbox' | 'reply';
}

export const EDX_OUTBOX = 'edx.endpoint.outbox';
export const EDX_REPLY = 'edx.endpoint.reply';
export const ECP_REPLY = 'ecp.endpoint.outbox.reply';
export const ECP_SEND_EVENT = 'ecp.endpoint.send.event';

const QUEUES: QueueAddress[] = [
  { name: EDX_OUTBOX, product: 'edx', kind: 'outbox' },
  { name: 'edx.endpoint.inbox', product: 'edx', kind: 'inbox' },
  { name: EDX_REPLY, product: 'edx', kind: 'reply' },
  { name: 'ecp.endpoint.outbox', product: 'ecp', kind: 'outbox' },
  { name: 'ecp.endpoint.inbox', product: 'ecp', kind: 'inbox' },
  { name: ECP_REPLY, product: 'ecp', kind: 'reply' },
  { name: ECP_SEND_EVENT, product: 'ecp', kind: 'reply' },
];

/** JMS clients put a prefix before the name. */
export const queueNameOf = (address: unknown): string =>
  typeof address === 'string' ? address.replace(/^(queue:\/\/|\/)/, '') : '';

/** The queue that a client may use in this way, or why there is none. */
export function findQueue(name: string, use: 'send' | 'receive'): QueueAddress | string {
  const usable = QUEUES.filter(({ kind }) => (kind === 'outbox') === (use === 'send'));
  const names = listOf(usable.map((queue) => queue.name));
  return (
    usable.find((queue) => queue.name === name) ??
    (use === 'send'
      ? `Nothing can be sent to ${quote(name)}. Send to ${names}.`
      : `Nothing can be received from ${quote(name)}. Receive from ${names}.`)
  );
}
