import type { Party } from '../market/entities.js';
import type { Message } from '../sandbox/message.js';

/** Hands a message to a party's own server. Throws if that did not take it, and gives up when `signal` aborts. */
export type Transport = (message: Message, party: Party, signal: AbortSignal) => Promise<void>;
