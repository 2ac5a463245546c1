import type { Sandbox } from '../../../sandbox/sandbox.js';
import type { Gate } from '../../../settlement/gates.js';
import { formatQuarter, formatSeconds } from '../../../time/iso.js';
import type { Quarter, Span } from '../../../time/span.js';

/** Why a quarter comes too late, if it does. `text` is for the wire, and `advice` goes beside it. */
export function closedGate(
  { template }: Sandbox,
  { data, closes, closesAt, section }: Gate,
  quarter: Quarter,
  now: number,
): { text: string; advice: string } | undefined {
  const closure = closesAt(quarter);
  if (!template.gates || now < closure) return undefined;
  const rule = `${data}: the gate closes ${closes} (${section ? `Handbook ${section}` : 'assumed'}).`;
  return {
    text: `The gate for ${formatQuarter(quarter)} closed at ${formatSeconds(closure)}.`,
    advice: `The mock's clock is at ${formatSeconds(now)}. ${rule} Report a later period, move the clock, or lift the gates with --no-gates.`,
  };
}

const HOUR_MS = 3_600_000;

/** Whether there is an hour left to send an example in. */
export const staysOpen = (gate: Gate, { from }: Span, now: number): boolean =>
  gate.closesAt(from) > now + HOUR_MS;
