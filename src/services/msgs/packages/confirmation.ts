import { confirmationReport } from '../../../documents/confirmation/format.js';
import { exchangeConfirmation } from '../../../documents/ebix/format.js';
import type { Document } from '../../../documents/model.js';
import type { Books } from '../../../settlement/books.js';
import { GATES } from '../../../settlement/gates.js';
import { Ledger } from '../../../settlement/ledger.js';
import { daySpan, daysIn } from '../../../time/cet.js';
import { clip, hull } from '../../../time/span.js';
import { TimeSlice } from '../../../time/time-slice.js';
import type { Query } from '../../infs/query.js';
import type { Selected } from '../../infs/select.js';
import { confirmationDocument, merge, seriesFor, subjectOf } from '../outbound/confirmations.js';
import type { ConfirmedSeries } from '../outbound/confirmations.js';

/** `matched` is the package that has the same series, and after `lastGate` nobody can change them. */
export const CONFIRMATIONS = {
  BICO: { matched: 'BIT', format: confirmationReport, lastGate: GATES.bilateralAcceptance },
  MGCO: { matched: 'MGX', format: exchangeConfirmation, lastGate: GATES.exchangeConfirmation },
} as const;

/** A confirmation of all the trades or exchanges that a party can fetch, reported or not. Each day is a Period. */
export async function confirmationOf(
  dataFlow: keyof typeof CONFIRMATIONS,
  books: Books,
  { party, span }: Query,
  selected: readonly Selected[],
): Promise<Document> {
  const found: ConfirmedSeries = new Map();
  const timeSlice = new TimeSlice();
  const ledger = new Ledger(books, span);
  const days = daysIn(span).map(daySpan);
  for (const { offer, spans } of selected) {
    const part = { dataFlow, subject: offer.series.id };
    const subject = subjectOf(books.market, part);
    if (!subject) continue;
    for (const day of days) {
      const recipients = clip(spans, day).flatMap((it) => subject.recipients(it));
      for (const recipient of recipients.filter((it) => it.party === party))
        for (const each of seriesFor(ledger, part, subject.matched, recipient)) merge(found, each);
      if (timeSlice.isOver) await timeSlice.yield();
    }
  }
  const last = hull(selected.map(({ spans }) => hull(spans))).to - 1;
  return confirmationDocument(found, CONFIRMATIONS[dataFlow].lastGate.closesAt(last) <= books.now, books.now);
}
