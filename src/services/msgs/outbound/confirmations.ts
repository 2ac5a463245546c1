import { confirmationReport } from '../../../documents/confirmation/format.js';
import { exchangeConfirmation } from '../../../documents/ebix/format.js';
import { signatureOf } from '../../../documents/model.js';
import type { Fields, TimeSeries } from '../../../documents/model.js';
import { ENERGY_DECIMALS } from '../../../documents/points.js';
import { bilateralFields, exchangeFields, reasonFields } from '../../../documents/series-fields.js';
import { BRP, DSO } from '../../../codes/codes.js';
import type { Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { QUARTER_ISP, bilateralProcessAt } from '../../../market/milestones.js';
import { brpsOfBilateralTrade } from '../../../market/responsibility.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { series } from '../../../series/series.js';
import type { Series, Side } from '../../../series/series.js';
import { GATES } from '../../../settlement/gates.js';
import type { Gate } from '../../../settlement/gates.js';
import { perIsp } from '../../../settlement/imbalance.js';
import { Ledger } from '../../../settlement/ledger.js';
import { deltaOf } from '../../../settlement/matching.js';
import { QUARTERS_PER_HOUR, hull, union } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { slices } from '../../../time/timeline.js';
import { findMessage } from '../store.js';
import { closeConfirmation, dueConfirmations } from './confirmation-queue.js';
import type { OpenConfirmation } from './confirmation-queue.js';
import { writeMessage } from './send.js';

const DELTA = 'Z64';
const [UNCHANGED, ADJUSTED, NOT_MATCHING, COUNTERPART_MISSING] = ['A85', 'A86', 'A09', 'A28'];

interface Recipient {
  party: Party | undefined;
  side: Side;
  span: Span;
  fields: Fields;
}

/** A trade or an exchange, and who is told of it. */
interface Subject {
  matched: Series;
  gate: Gate;
  recipients(span: Span): Recipient[];
}

function subjectOf(market: Market, { dataFlow, subject }: OpenConfirmation): Subject | undefined {
  const trade = dataFlow === 'BICO' ? market.get('bilateralTrades', subject) : undefined;
  if (trade) {
    const recipients: Subject['recipients'] = (whole) =>
      slices(whole, brpsOfBilateralTrade(market, trade)).flatMap(({ span, inBrp, outBrp }): Recipient[] => {
        const fields = bilateralFields(trade, inBrp, outBrp);
        return [
          { party: inBrp, side: 'in', span, fields },
          { party: outBrp, side: 'out', span, fields },
        ];
      });
    return {
      matched: series.bilateralTrade(trade),
      gate: GATES.bilateralTrade[trade.mba.country],
      recipients,
    };
  }
  const exchange = dataFlow === 'MGCO' ? market.get('exchanges', subject) : undefined;
  if (!exchange) return undefined;
  const recipients: Subject['recipients'] = (whole) =>
    (
      [
        ['in', exchange.inMga],
        ['out', exchange.outMga],
      ] as const
    ).flatMap(([side, own]) =>
      slices(whole, { dso: own.dso, datahub: own.datahub }).flatMap(({ span, dso, datahub }) =>
        [dso, datahub].map((party) => ({
          party,
          side,
          span,
          fields: exchangeFields(own, exchange.inMga, exchange.outMga),
        })),
      ),
    );
  return { matched: series.exchange(exchange), gate: GATES.exchangeConfirmation, recipients };
}

/** The matched values and the delta, with how they came about for this side. */
function seriesFor(
  sandbox: Sandbox,
  open: OpenConfirmation,
  matched: Series,
  { side, span, fields }: Recipient,
): TimeSeries[] {
  const ledger = new Ledger(sandbox.books, span);
  const [inClaim, outClaim] = (['in', 'out'] as const).map((each) =>
    ledger.values(series.claim(matched, each)),
  );
  const [own, other] = side === 'in' ? [inClaim, outClaim] : [outClaim, inClaim];
  const values = ledger.values(matched);
  const deltas = inClaim.map((claim, i) => deltaOf(claim, outClaim[i]) || 0);
  const part = (all: Float64Array): Float64Array =>
    all.subarray(span.from - ledger.span.from, span.to - ledger.span.from);
  const isAnywhere = (test: (index: number) => boolean): boolean =>
    part(values).some((_, i) => test(i + span.from - ledger.span.from));
  const reasons = [
    isAnywhere((i) => Number.isNaN(own[i]) !== Number.isNaN(other[i])) ? COUNTERPART_MISSING : undefined,
    isAnywhere((i) => deltas[i] !== 0) ? NOT_MATCHING : undefined,
    isAnywhere((i) => !Number.isNaN(own[i]) && own[i] !== values[i]) ? ADJUSTED : UNCHANGED,
  ];
  const step = span.from < QUARTER_ISP ? QUARTERS_PER_HOUR : 1;
  const isBilateral = open.dataFlow === 'BICO';
  return [values, deltas].map((all, isDelta) => ({
    fields: {
      ...fields,
      [isBilateral ? confirmationReport.seriesId : exchangeConfirmation.seriesId]: isDelta
        ? `${open.subject}-${DELTA}`
        : open.subject,
      ...(isDelta ? { BusinessType: DELTA } : { Reason: reasonFields(...reasons) }),
    },
    resolution: step === QUARTERS_PER_HOUR ? 'PT1H' : 'PT15M',
    columns: [{ element: isBilateral ? 'Qty' : 'EnergyQuantity', decimals: ENERGY_DECIMALS }],
    periods: [
      {
        span,
        columns: [
          part(perIsp(ledger, all))
            .filter((_, i) => i % step === 0)
            .map((value) => value || 0),
        ],
      },
    ],
  }));
}

interface Confirmation {
  open: OpenConfirmation;
  to: Party;
  /** By what they look like, so that days of one series become its Periods. */
  series: Map<string, TimeSeries>;
}

function post(sandbox: Sandbox, { open, to, series: found }: Confirmation): void {
  const all = [...found.values()];
  const interval = hull(all.flatMap(({ periods = [] }) => periods.map(({ span }) => span)));
  const DocumentType = open.final ? 'A08' : 'A07';
  const cause = findMessage(sandbox.database, open.cause);
  const isAdjusted = all.some(({ fields }) => JSON.stringify(fields.Reason ?? '').includes(ADJUSTED));
  const header = {
    DocumentType,
    ProcessType: bilateralProcessAt(sandbox.clock.now()),
    Reason: reasonFields(isAdjusted ? 'A07' : 'A06'),
    ...(cause?.party === to.id && {
      ConfirmedDocumentIdentification: cause.documentId,
      ConfirmedDocumentVersion: String(cause.documentVersion),
    }),
  };
  const [format, role] = open.dataFlow === 'BICO' ? [confirmationReport, BRP] : [exchangeConfirmation, DSO];
  sandbox.mailboxes.post(
    writeMessage(sandbox, { dataFlow: open.dataFlow, format, to, role, interval, header, series: all }),
  );
}

/** Sends one round of the confirmations that are due. Returns whether there were any. */
export function sendConfirmations(sandbox: Sandbox, now: number): boolean {
  const due = dueConfirmations(sandbox, now);
  if (due.length === 0) return false;
  const confirmations = new Map<string, Confirmation>();
  sandbox.database.transaction(() => {
    for (const open of due) {
      const subject = subjectOf(sandbox.market, open);
      // Each ISP has its own gate, and is final only once that has closed.
      let end = open.final && subject ? open.from : open.to;
      while (subject && end < open.to && subject.gate.closesAt(end) <= now) end++;
      closeConfirmation(
        sandbox,
        open,
        subject && end < open.to ? { from: end, due: subject.gate.closesAt(end) } : undefined,
      );
      if (!subject) continue;

      const { matched } = subject;
      const keys = [matched, series.claim(matched, 'in'), series.claim(matched, 'out')].map(({ key }) => key);
      const reported = union(
        keys.flatMap((key) => sandbox.reported.spans(key, { from: open.from, to: end }).present),
      );
      for (const recipient of reported.flatMap((span) => subject.recipients(span))) {
        if (!recipient.party) continue;
        const key = JSON.stringify([open.dataFlow, open.final, open.cause, recipient.party.id]);
        const confirmation = confirmations.get(key) ?? {
          open,
          to: recipient.party,
          series: new Map<string, TimeSeries>(),
        };
        confirmations.set(key, confirmation);
        for (const each of seriesFor(sandbox, open, matched, recipient)) merge(confirmation.series, each);
      }
    }
    for (const confirmation of confirmations.values()) post(sandbox, confirmation);
  });
  return true;
}

function merge(found: Map<string, TimeSeries>, each: TimeSeries): void {
  const { periods = [] } = each;
  const signature = signatureOf({
    ...each.fields,
    MeteringGridAreaUsedDomainLocation: undefined,
    resolution: each.resolution,
  });
  const earlier = found.get(signature);
  // A party on both sides is told once.
  if (earlier?.periods?.some(({ span }) => span.from === periods[0].span.from)) return;
  found.set(signature, { ...(earlier ?? each), periods: [...(earlier?.periods ?? []), ...periods] });
}
