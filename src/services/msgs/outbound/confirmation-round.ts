import type { Sandbox } from '../../../sandbox/sandbox.js';
import { claimsOf } from '../../../series/series.js';
import { GATES } from '../../../settlement/gates.js';
import { mismatchesOf } from '../../../settlement/mismatches.js';
import { clip, hull, subtract, union } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { dueTimesOf } from './confirmation-moments.js';
import { STAGES, closeConfirmation, dueConfirmations, queueConfirmation } from './confirmation-queue.js';
import type { OpenConfirmation } from './confirmation-queue.js';
import { confirm, subjectOf } from './confirmations.js';
import type { ConfirmedPart, Subject } from './confirmations.js';

const PERIODS_IN_ROUND = 1000;

interface DueConfirmation {
  open: OpenConfirmation;
  subject: Subject | undefined;
  /** Where any of its values were reported. */
  present: Span[];
}

/** The first of what is due. Each gap in the reports starts a new Period, so a round with many has fewer days. */
function nextRound(sandbox: Sandbox, now: number): DueConfirmation[] {
  const round: DueConfirmation[] = [];
  let periods = 0;
  for (const open of dueConfirmations(sandbox, now)) {
    const subject = subjectOf(sandbox.market, open);
    const reports = subject ? [subject.matched, ...claimsOf(subject.matched)] : [];
    const present = union(reports.flatMap(({ key }) => sandbox.reported.spans(key, open).present));
    round.push({ open, subject, present });
    if ((periods += present.length) >= PERIODS_IN_ROUND) break;
  }
  return round;
}

/** Takes what is due of a queued confirmation off the queue, and returns the spans to confirm now. */
function takeDue(
  sandbox: Sandbox,
  open: OpenConfirmation,
  subject: Subject,
  present: Span[],
  now: number,
): Span[] {
  const { matched, gate } = subject;
  // Each ISP has its own gate, and is final only once that has closed.
  let end = open.stage === STAGES.gate ? open.from : open.to;
  while (end < open.to && gate.closesAt(end) <= now) end++;
  closeConfirmation(sandbox, open, end < open.to ? { from: end, due: gate.closesAt(end) } : undefined);

  const span = { from: open.from, to: end };
  const canWait = open.dataFlow === 'BICO' && open.stage !== STAGES.intermediate;
  const mismatches = canWait ? union(mismatchesOf(sandbox.reported, matched, span)) : [];
  if (open.stage === STAGES.secondGate) return mismatches;
  if (mismatches.length > 0)
    queueConfirmation(
      sandbox,
      { ...open, ...hull(mismatches), stage: STAGES.secondGate },
      GATES.bilateralAcceptance.closesAt(open.from),
    );
  return subtract(clip(present, span), mismatches);
}

/** Sends one round of the confirmations that are due. Returns whether there were any. */
export function sendConfirmations(sandbox: Sandbox, now: number): boolean {
  const due = nextRound(sandbox, now);
  if (due.length === 0) return false;
  sandbox.database.transaction(() => {
    // The first gate adds to what waits for the second, so that is taken off the queue before it.
    const parts = due
      .sort((a, b) => b.open.stage - a.open.stage)
      .map(({ open, subject, present }): ConfirmedPart => {
        if (!subject) closeConfirmation(sandbox, open);
        const spans = subject ? takeDue(sandbox, open, subject, present, now) : [];
        const dueAt = subject && dueTimesOf(sandbox, open, subject.gate, now);
        return { ...open, isFinal: open.stage !== STAGES.intermediate, spans, dueAt };
      });
    confirm(
      sandbox,
      parts.sort((a, b) => Number(a.isFinal) - Number(b.isFinal)),
    );
  });
  return true;
}
