import type { ReadDocument, ReadSeries } from '../../../documents/model.js';
import { InputError } from '../../../input/input-error.js';
import { listOf, quote } from '../../../text/suggest.js';
import { ACTIVE_ENERGY, DATA_PROVIDER, ISR, describeRole } from '../../../codes/codes.js';
import type { Role } from '../../../codes/codes.js';
import type { Party } from '../../../market/entities.js';
import type { PendingMarket } from '../../../market/market-store.js';
import { hasRole } from '../../../market/responsibility.js';
import type { Exchange } from '../../../exchange/exchange.js';
import type { InboundFlow } from '../flow.js';
import { Inbound } from './inbound.js';
import { spanOfInterval } from './periods.js';
import { REASONS, Rejection, reject } from './rejection.js';
import type { Objection } from '../../../documents/acknowledgement/objection.js';
import { oneOf } from './values.js';

const MAX_OBJECTIONS = 20;
const PERIODS_IN_STEP = 100;

export type Judgement =
  { objections: Objection[] } | { objections?: undefined; message: Inbound; market?: PendingMarket };

/** An ebIX document names no role: its kind implies one. */
function roleOf(flow: InboundFlow, { heading: { senderRole, sender } }: ReadDocument, party: Party): Role {
  const allowed = listOf(flow.roles.map(describeRole));
  const role = flow.roles.find((it) => (senderRole ? it === senderRole.text : hasRole(party, it)));
  const offset = (senderRole ?? sender)?.offset;
  if (!role)
    reject(
      'sender',
      `${flow.code} is sent by ${allowed}, ${senderRole ? `not by ${quote(senderRole.text)}` : 'which the sender is not'}.`,
      offset,
    );
  if (!hasRole(party, role))
    reject('sender', `The sender does not have the role ${describeRole(role)}.`, offset);
  return role;
}

function openMessage(
  exchange: Exchange,
  flow: InboundFlow,
  document: ReadDocument,
  party: Party,
  lastVersion: number,
): Inbound {
  const { id, version, interval, receiverRole } = document.heading;
  const role = roleOf(flow, document, party);
  if (!id?.text) reject('version', 'The document has no identification.', id?.offset);
  if (Number(version?.text ?? 1) < lastVersion) {
    reject(
      'version',
      `Version ${lastVersion} of this document is accepted already. A new version must be higher.`,
      version?.offset,
    );
  }
  if (
    receiverRole &&
    receiverRole.text !== ISR &&
    !(flow.viaSelectingService && receiverRole.text === DATA_PROVIDER)
  ) {
    reject(
      'receiver',
      `The receiver's role is ${quote(receiverRole.text)}. eSett's is ${ISR}.`,
      receiverRole.offset,
    );
  }
  if (document.series.length === 0) reject('missing', 'The document has no series.', document.header.offset);
  return new Inbound(
    exchange,
    document,
    party,
    role,
    interval && spanOfInterval(interval.text, interval.offset),
  );
}

function objectionOf(error: unknown): Objection {
  if (error instanceof Rejection) return error.objection;
  if (!(error instanceof InputError)) throw error;
  const [{ field, message }] = error.problems;
  return {
    reasonCode: REASONS.other,
    text: `The change conflicts with the settlement structure: ${field} ${message}.`,
  };
}

function* partsOf(series: ReadSeries): Generator<ReadSeries> {
  const { periods } = series;
  for (let first = 0; first === 0 || first < periods.length; first += PERIODS_IN_STEP)
    yield { ...series, periods: periods.slice(first, first + PERIODS_IN_STEP) };
}

/** Holds a received message against the market, in short steps. It stores nothing: one objection rejects it whole. */
export function* judgeInSteps(
  exchange: Exchange,
  flow: InboundFlow,
  document: ReadDocument,
  party: Party,
  lastVersion: number,
): Generator<void, Judgement> {
  try {
    const message = openMessage(exchange, flow, document, party, lastVersion);
    const objections: Objection[] = [];
    for (const series of document.series) {
      try {
        for (const name of ['Product', 'product'])
          if (series.values[name]) oneOf(series, name, [ACTIVE_ENERGY]);
        for (const part of partsOf(series)) {
          flow.take(part, message);
          yield;
        }
      } catch (error) {
        if (objections.push({ ...objectionOf(error), seriesId: series.id }) === MAX_OBJECTIONS) break;
      }
    }
    if (objections.length > 0) return { objections };
    const changesMarket = message.draft.edits.length > 0;
    return {
      message,
      market: changesMarket ? exchange.sandbox.markets.revise(message.draft) : undefined,
    };
  } catch (error) {
    return { objections: [objectionOf(error)] };
  }
}
