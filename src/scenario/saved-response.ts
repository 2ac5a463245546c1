import type { FileStart } from '../services/descriptor.js';
import type { SavedBody } from '../soap/saved-body.js';
import type { Respond, SavedDocument } from './scenario.js';

export const MAX_SAVED_BYTES = 100 * 1024 * 1024;

/** What a rule's `document` holds. */
export interface SavedResponse extends FileStart, Pick<SavedDocument, 'status' | 'headers'> {
  text: string;
  /** Present for an envelope, a fault, or the response element of an operation. */
  body?: SavedBody;
}

/** Kept beside the rules, which the control API shows as they were written. */
export const savedResponses = new WeakMap<SavedDocument, SavedResponse>();

export const savedResponseOf = ({ document }: Respond): SavedResponse | undefined =>
  document && savedResponses.get(document);
