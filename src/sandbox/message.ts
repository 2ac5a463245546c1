import type { Channel } from '../market/channels.js';

export interface DeliveryAttempt {
  /** Real time. */
  time: string;
  error?: string;
}

export interface Delivery {
  channel: Channel;
  state: 'pending' | 'delivered' | 'failed';
  attempts: DeliveryAttempt[];
}

/** Something that eSett sent to a party. */
export interface Message {
  id: string;
  /** Rises with each message of the sandbox. */
  sequence: number;
  party: string;
  dataFlow: string;
  fileName: string;
  time: string;
  /** For an acknowledgement, the `message_id` of the upload. */
  inReplyTo?: string;
  /** For an acknowledgement, whether it is positive or negative. */
  acknowledgement?: 'accepted' | 'rejected';
  /** For a confirmation, the `message_id` of the latest report of what it confirms. It may be the counterpart's. */
  confirms?: string;
  /** For a file of a data package. A large document comes in several parts, which count from 1. */
  package?: { code: string; part: number; parts: number };
  content: string;
  /** Present where the party has an outgoing channel. */
  delivery?: Delivery;
}
