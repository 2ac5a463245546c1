import type { JournalEntry } from '../journal/entry.js';
import type { Comparison } from './comparer.js';
import type { FidelityRow } from './rows.js';
import { showName } from './values.js';

export const ACCEPTED = 'accepted';

export interface Verdicts {
  /** ACCEPTED, or how the request was refused. */
  real: string;
  mock: string;
  /** Whether eSett's refusal may be due to the user's market or login, or to the state that eSett was in. */
  isBeyondUs: boolean;
  /** The mock's dry run. */
  entry: JournalEntry;
  /** The row for a request that only one of the two accepts, and for one that they refuse differently. */
  rows: [checks: FidelityRow, order: FidelityRow];
}

const describe = (outcome: string): string =>
  outcome === ACCEPTED
    ? 'accepted it'
    : `refused it with ${/^HTTP \d+$/.test(outcome) ? outcome : showName(outcome)}`;

/** Whether the mock would have judged a recorded request as eSett did. Its explanation could hold codes, so it is left out. */
export function compareVerdicts(verdicts: Verdicts): Pick<Comparison, 'verdict' | 'differences'> {
  const { real, mock, isBeyondUs, entry, rows } = verdicts;
  if (real === mock) return { verdict: `The mock too would have ${describe(mock)}.`, differences: [] };
  if (isBeyondUs) {
    const verdict = `eSett ${describe(real)}, which depends on more than the request. By the request alone, the mock would have ${describe(mock)}.`;
    return { verdict, differences: [] };
  }
  const hasFinding = entry.findings.some(({ advice }) => !advice);
  const message = `eSett ${describe(real)}. The mock would have ${describe(mock)}.`;
  const row = rows[real === ACCEPTED || mock === ACCEPTED ? 0 : 1];
  const setting = mock === ACCEPTED && hasFinding ? '--strict' : undefined;
  return { differences: [{ place: 'The request', message, row, setting }] };
}

/** An answer that is not the service's own, but that of a firewall, a proxy or an outage. */
export function gatewayAnswer(status: number | undefined): Comparison | undefined {
  if (status === undefined || [200, 400, 413, 415].includes(status)) return undefined;
  return { kind: `HTTP ${status}`, differences: [], skipped: 'It is no answer of the service itself.' };
}
