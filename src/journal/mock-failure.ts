import { StorageError } from '../db/storage-error.js';
import { messageOf } from '../input/input-error.js';
import { withSourceStack } from '../input/source-stack.js';
import type { JournalEntry } from './entry.js';

const MAX_STACK_LENGTH = 4000;

/** What the journal says of an error that is no fault of the client's. */
export function describeFailure(error: unknown): Required<Pick<JournalEntry, 'explanation' | 'mockFailure'>> {
  if (error instanceof StorageError) return { explanation: error.message, mockFailure: { kind: 'storage' } };
  const stack = (error instanceof Error && withSourceStack(error).stack) || String(error);
  return {
    explanation: `The mock itself failed: ${messageOf(error)}`,
    mockFailure: { kind: 'bug', stack: stack.slice(0, MAX_STACK_LENGTH) },
  };
}

/** The entry for a failure outside any exchange. `work` is what the mock was doing, such as "sending results". */
export function failureEntry(error: unknown, work: string): Omit<JournalEntry, 'id' | 'time'> {
  const { explanation, mockFailure } = describeFailure(error);
  return {
    service: 'mock',
    channel: 'internal',
    outcome: 'Failed',
    failed: true,
    durationMs: 0,
    explanation: `${explanation.slice(0, 1000)} (${work})`,
    mockFailure,
    findings: [],
    request: { bytes: 0, truncated: false },
    response: { bytes: 0, truncated: false },
  };
}
