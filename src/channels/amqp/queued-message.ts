import type rhea from 'rhea';
import type { Delivery } from '../../sandbox/message.js';

/** A message that waits in an inbox or on a reply queue. */
export interface QueuedMessage {
  /** Rises with each message of its queue. */
  sequence: number;
  /** All but the body, which is read only for a message that is sent. */
  heading: Omit<rhea.Message, 'body'>;
  body(): unknown;
  /** Stores what a receiver did with it. */
  settle(state: Delivery['state'], error?: string): void;
}
