import { confirmationReport } from '../../../documents/confirmation/format.js';
import { exchangeConfirmation } from '../../../documents/ebix/format.js';
import { signatureOf } from '../../../documents/model.js';
import type { Document, Fields, TimeSeries } from '../../../documents/model.js';
import { ENERGY_DECIMALS } from '../../../documents/points.js';
import { bilateralFields, exchangeFields, reasonFields } from '../../../documents/series-fields.js';
import { BRP, DSO } from '../../../codes/codes.js';
import type { Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { QUARTER_ISP, bilateralProcessAt } from '../../../market/milestones.js';
import { brpsOfBilateralTrade } from '../../../market/responsibility.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { claimsOf, series } from '../../../series/series.js';
import type { Series, Side } from '../../../series/series.js';
import type { Period } from '../../../settlement/aggregate.js';
import { GATES } from '../../../settlement/gates.js';
import type { Gate } from '../../../settlement/gates.js';
import { perIsp } from '../../../settlement/imbalance.js';
import type { Ledger } from '../../../settlement/ledger.js';
import { deltaOf } from '../../../settlement/matching.js';
import { QUARTERS_PER_HOUR, hull } from '../../../time/span.js';
import type { Quarter, Span } from '../../../time/span.js';
import { slices } from '../../../time/timeline.js';
import { findSummary } from '../store.js';
import type { OpenConfirmation } from './confirmation-queue.js';
import { ledgersOf } from './confirmation-moments.js';
import { writeMessageBytes } from './send.js';

const DELTA = 'Z64';
const [UNCHANGED, ADJUSTED, NOT_MATCHING, COUNTERPART_MISSING] = ['A85', 'A86', 'A09', 'A28'];

/** Spans of a trade or an exchange to confirm. `cause` is the id of the message that reported them. */
export interface ConfirmedPart extends Pick<OpenConfirmation, 'dataFlow' | 'subject'> {
  isFinal: boolean;
  cause?: string;
  spans: Span[];
  /** When a quarter's confirmation fell due, if that may be before now. */
  dueAt?: (quarter: Quarter) => number;
}

interface Recipient {
  party: Party | undefined;
  side: Side;
  span: Span;
  fields: Fields;
}

/** A trade or an exchange, and who is told of it. */
export interface Subject {
  matched: Series;
  gate: Gate;
  recipients(span: Span): Recipient[];
}

export function subjectOf(
  market: Market,
  { dataFlow, subject }: Pick<OpenConfirmation, 'dataFlow' | 'subject'>,
): Subject | undefined {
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

/** A missing value becomes 0. */
function everyNth(all: Float64Array, step: number): Float64Array {
  const picked = new Float64Array(Math.ceil(all.length / step));
  for (let i = 0; i < picked.length; i++) picked[i] = all[i * step] || 0;
  return picked;
}

/** The matched values and the delta, with how they came about for this side. */
export function seriesFor(
  ledger: Ledger,
  { dataFlow, subject }: Pick<ConfirmedPart, 'dataFlow' | 'subject'>,
  matched: Series,
  { side, span, fields }: Recipient,
): TimeSeries[] {
  const [inClaim, outClaim] = claimsOf(matched).map((claim) => ledger.values(claim));
  const [own, other] = side === 'in' ? [inClaim, outClaim] : [outClaim, inClaim];
  const values = ledger.values(matched);
  const deltas = ledger.zeros();
  for (let i = 0; i < deltas.length; i++) deltas[i] = deltaOf(inClaim[i], outClaim[i]) || 0;
  const [first, end] = [span.from - ledger.span.from, span.to - ledger.span.from];
  let [isOneSided, differs, isAdjusted] = [false, false, false];
  for (let i = first; i < end; i++) {
    isOneSided ||= Number.isNaN(own[i]) !== Number.isNaN(other[i]);
    differs ||= deltas[i] !== 0;
    isAdjusted ||= !Number.isNaN(own[i]) && own[i] !== values[i];
  }
  const reasons = [
    isOneSided ? COUNTERPART_MISSING : undefined,
    differs ? NOT_MATCHING : undefined,
    isAdjusted ? ADJUSTED : UNCHANGED,
  ];
  const step = span.from < QUARTER_ISP ? QUARTERS_PER_HOUR : 1;
  const isBilateral = dataFlow === 'BICO';
  return [values, deltas].map((all, isDelta) => ({
    fields: {
      ...fields,
      [isBilateral ? confirmationReport.seriesId : exchangeConfirmation.seriesId]: isDelta
        ? `${subject}-${DELTA}`
        : subject,
      ...(isDelta ? { BusinessType: DELTA } : { Reason: reasonFields(...reasons) }),
    },
    resolution: step === QUARTERS_PER_HOUR ? 'PT1H' : 'PT15M',
    columns: [{ element: isBilateral ? 'Qty' : 'EnergyQuantity', decimals: ENERGY_DECIMALS }],
    periods: [{ span, columns: [everyNth(perIsp(ledger, all).subarray(first, end), step)] }],
  }));
}

/** By what they look like, so that days of one series become its Periods. */
export type ConfirmedSeries = Map<string, Omit<TimeSeries, 'periods'> & { periods: Map<Quarter, Period> }>;

interface Confirmation {
  part: ConfirmedPart;
  to: Party;
  series: ConfirmedSeries;
}

export function confirmationDocument(found: ConfirmedSeries, isFinal: boolean, now: number): Document {
  const all = [...found.values()].map((each) => ({
    ...each,
    periods: [...each.periods.values()].sort((a, b) => a.span.from - b.span.from),
  }));
  const isAdjusted = all.some(({ fields }) => JSON.stringify(fields.Reason ?? '').includes(ADJUSTED));
  const header = {
    DocumentType: isFinal ? 'A08' : 'A07',
    ProcessType: bilateralProcessAt(now),
    Reason: reasonFields(isAdjusted ? 'A07' : 'A06'),
  };
  return { header, series: all };
}

function post(sandbox: Sandbox, { part, to, series: found }: Confirmation): void {
  const { header: own, series: all } = confirmationDocument(found, part.isFinal, sandbox.clock.now());
  const interval = hull(all.flatMap(({ periods = [] }) => periods.map(({ span }) => span)));
  const cause = part.cause === undefined ? undefined : findSummary(sandbox.database, part.cause);
  const header = {
    ...own,
    ...(cause?.party === to.id && {
      ConfirmedDocumentIdentification: cause.documentId,
      ConfirmedDocumentVersion: String(cause.documentVersion),
    }),
  };
  const [format, role] = part.dataFlow === 'BICO' ? [confirmationReport, BRP] : [exchangeConfirmation, DSO];
  sandbox.mailboxes.post({
    ...writeMessageBytes(sandbox, {
      dataFlow: part.dataFlow,
      format,
      to,
      role,
      interval,
      header,
      series: all,
    }),
    confirms: part.cause,
  });
}

/** Sends each party one confirmation for each kind and cause. It runs in the caller's transaction. */
export function confirm(sandbox: Sandbox, parts: readonly ConfirmedPart[]): void {
  const confirmations = new Map<string, Confirmation>();
  for (const part of parts) {
    const subject = subjectOf(sandbox.market, part);
    if (!subject) continue;
    const recipients = ledgersOf(sandbox, part).flatMap(({ span, ledger }) =>
      subject.recipients(span).map((recipient) => ({ recipient, ledger })),
    );
    for (const { recipient, ledger } of recipients) {
      if (!recipient.party) continue;
      const key = JSON.stringify([part.dataFlow, part.isFinal, part.cause, recipient.party.id]);
      const confirmation: Confirmation = confirmations.get(key) ?? {
        part,
        to: recipient.party,
        series: new Map(),
      };
      confirmations.set(key, confirmation);
      for (const each of seriesFor(ledger, part, subject.matched, recipient))
        merge(confirmation.series, each);
    }
  }
  for (const confirmation of confirmations.values()) post(sandbox, confirmation);
}

export function merge(found: ConfirmedSeries, each: TimeSeries): void {
  const { fields, resolution, periods = [] } = each;
  const signature = `${resolution} ${signatureOf(fields, 'MeteringGridAreaUsedDomainLocation')}`;
  const merged = found.get(signature) ?? { ...each, periods: new Map<Quarter, Period>() };
  found.set(signature, merged);
  // A party on both sides is told once.
  for (const period of periods)
    if (!merged.periods.has(period.span.from)) merged.periods.set(period.span.from, period);
}
