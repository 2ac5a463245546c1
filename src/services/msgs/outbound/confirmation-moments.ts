import type { Sandbox } from '../../../sandbox/sandbox.js';
import { finalBooks } from '../../../settlement/books.js';
import { GATES, ispOf } from '../../../settlement/gates.js';
import type { Gate } from '../../../settlement/gates.js';
import { Ledger } from '../../../settlement/ledger.js';
import { joinMoments } from '../../../settlement/moments.js';
import { daySpan, daysIn } from '../../../time/cet.js';
import { contains, intersect } from '../../../time/span.js';
import type { Quarter, Span } from '../../../time/span.js';
import { findSummary } from '../store.js';
import { STAGES } from './confirmation-queue.js';
import type { OpenConfirmation } from './confirmation-queue.js';

// A confirmation holds reported values, which realism leaves alone. But a scenario's `data` may come and go.

type DueAt = (quarter: Quarter) => number;

/** When each quarter of a final confirmation fell due: at its gate, or with its report where gates are lifted. */
export function dueTimesOf(
  sandbox: Sandbox,
  open: OpenConfirmation,
  gate: Gate,
  now: number,
): DueAt | undefined {
  if (open.stage === STAGES.intermediate) return undefined;
  const { closesAt } = open.stage === STAGES.gate ? gate : GATES.bilateralAcceptance;
  const reported = Date.parse(findSummary(sandbox.database, open.cause)?.time ?? '') || 0;
  return (quarter) => Math.min(now, Math.max(closesAt(quarter), reported));
}

function ispsIn(span: Span): Span[] {
  const isps: Span[] = [];
  for (let { from } = span; from < span.to; from = ispOf(from).to) isps.push(intersect(ispOf(from), span));
  return isps;
}

/** Cuts spans at midnight and where their books differ, and gives each part the ledger of its moment. */
export function ledgersOf(
  sandbox: Sandbox,
  { spans, dueAt }: { spans: readonly Span[]; dueAt?: DueAt },
): { span: Span; ledger: Ledger }[] {
  let ledger: Ledger | undefined;
  const now = sandbox.clock.now();
  return spans.flatMap((whole) =>
    daysIn(whole).flatMap((day) => {
      const part = intersect(whole, daySpan(day));
      const moments = (dueAt ? ispsIn(part) : [part]).map((span) => ({
        span,
        books: finalBooks(sandbox.booksAt(dueAt?.(span.from) ?? now)),
      }));
      return joinMoments(moments).map(({ span, books }) => {
        // The spans of one day share a ledger, however many gaps lie between them.
        if (ledger?.books.pins !== books.pins || !contains(ledger.span, span))
          ledger = new Ledger(books, daySpan(day));
        return { span, ledger };
      });
    }),
  );
}
