import type { JournalEntry } from './entry.js';

// The public types reach this file, so it needs none of Node's.

export interface JournalLimits {
  journalEntries: number;
  journalBytes: number;
}

export interface JournalFilter extends Partial<
  Pick<JournalEntry, (typeof EXACT_FILTERS)[number] | 'failed'>
> {
  /** Only entries with a higher id. */
  after?: number;
  /** Only the newest this many. */
  limit?: number;
  /** Only entries with, or without, findings. */
  findings?: boolean;
  /** Adds the text of each request and response. */
  bodies?: boolean;
}

export const EXACT_FILTERS = [
  'service',
  'channel',
  'dataFlow',
  'user',
  'sender',
  'outcome',
  'dataStatus',
  'documentId',
  'messageId',
] as const;
