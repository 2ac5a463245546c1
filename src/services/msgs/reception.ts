import type { Objection } from '../../documents/acknowledgement/objection.js';
import type { Decision } from '../../exchange/service.js';
import type { Login } from '../../market/logins.js';

/** What a channel hands over. The channel has kept it within MAX_DOCUMENT_BYTES. */
export interface Submission {
  /** Bytes are decoded by their mark, `charset` or their declaration. */
  content: string | Buffer;
  charset?: string;
  /** Absent on a channel without logins. */
  login?: Login;
  /** The address that a mail is from. */
  from?: string;
  /** What the channel keeps of the message. It runs in the transaction that stores it. */
  onStore?: (messageId: string) => void;
}

export interface Receipt {
  acknowledgementId?: string;
}

/** A message that has been read, in whichever format. Its steps are those of a service. */
export interface Reception<Details = unknown> {
  id: string;
  isXml?: boolean;
  judge(): Decision<Details>;
  reject(objection: Objection): Decision<Details>;
  /** Stores the message with its effects and its answers, or none of them. */
  store(decision: Decision<Details>): Receipt;
}
