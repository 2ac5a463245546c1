import { describeObjection } from '../../documents/acknowledgement/objection.js';
import type { Objection } from '../../documents/acknowledgement/objection.js';
import type { ReadDocument } from '../../documents/model.js';
import type { IgnoredElement } from '../../documents/validate.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Refusal } from '../../exchange/refusal.js';
import type { Decision } from '../../exchange/service.js';
import type { Party } from '../../market/entities.js';
import { quote } from '../../text/suggest.js';
import type { Arrival } from './arrival.js';
import { admit } from './checks/admission.js';
import type { Judgement } from './checks/business.js';
import { REASONS } from './checks/rejection.js';
import { inboundFlow } from './flows/index.js';

export function rejectionFor(objections: Objection[]): Decision<Judgement> {
  const [first, ...others] = objections;
  const more = others.length > 0 ? ` The acknowledgement names ${others.length} more series.` : '';
  return {
    acknowledgement: 'rejected',
    rejection: {
      explanation: `Rejected. ${describeObjection(first)}${more}`,
      where: first.where,
    },
    yieldsToFindings: true,
    details: { objections },
  };
}

/** The names of the elements whose absence may have led to an objection. */
function missedBy({ reasonCode, text }: Objection, { document, dataFlow }: Arrival): (string | undefined)[] {
  if (reasonCode !== REASONS.missing) return [];
  if (document?.series.length !== 0) return text.split(/[ .,]+/);
  return inboundFlow(dataFlow)?.formats.map(({ seriesElement }) => seriesElement) ?? [];
}

const adviseOn = ({ name, meant }: IgnoredElement): string =>
  `There is an element ${name}, which was ignored. Did you mean ${meant}?`;

/** The schema lets a misspelt optional element pass, and a later check then misses it. */
function blameMisspelling(objection: Objection, arrival: Arrival): Objection {
  const missed = missedBy(objection, arrival);
  const slip = arrival.ignored?.find(({ meant }) => meant && missed.includes(meant));
  return slip ? { ...objection, advice: adviseOn(slip), where: slip.offset } : objection;
}

/** The same for a document that is not let in because it names no receiver. */
function blameMisspeltReceiver(refusal: Refusal, { ignored, document }: Arrival): Refusal {
  const slip = ignored?.find(({ meant }) => meant === 'ReceiverIdentification');
  if (!slip || document?.heading.receiver || refusal.outcome !== 'DIRECTION_UNRESOLVED') return refusal;
  const { explanation, wireText = explanation } = refusal;
  return { ...refusal, wireText, explanation: `${explanation} ${adviseOn(slip)}`, where: slip.offset };
}

/** A party's own acknowledgement changes nothing, so all that can come of it is advice. */
function reviewAcknowledgement(exchange: Exchange, { header }: ReadDocument, party: Party): Decision<never> {
  const id = header.values.ReceivingDocumentIdentification?.text;
  if (id === undefined) return {};
  const message = exchange.sandbox.mailboxes.list({ id, party: party.id, limit: 1, content: false }).at(0);
  if (!message) {
    const advice = `ReceivingDocumentIdentification ${quote(id)} is no message in the mailbox of ${party.id}. Use the DocumentIdentification of what eSett sent.`;
    exchange.addAdvice('unknown-reference', advice);
  } else if (header.groups.Reason?.[0].values.ReasonCode?.text === REASONS.rejected) {
    exchange.addAdvice(
      'rejected-by-party',
      `The party rejects the ${message.dataFlow} ${id}. It is not sent again.`,
    );
  }
  return {};
}

/** First the checks that end in a result code, and then those that end in an acknowledgement. */
export function judgeArrival(exchange: Exchange, arrival: Arrival): Decision<Judgement> {
  const { dataFlow, document, author, login, refusal, judging } = arrival;
  const flow = inboundFlow(dataFlow);
  if (refusal || !document) return { refusal };
  const notAdmitted = admit(exchange, flow ?? {}, document, author, login);
  if (notAdmitted || !author) return { refusal: notAdmitted && blameMisspeltReceiver(notAdmitted, arrival) };

  if (!judging) return reviewAcknowledgement(exchange, document, author);
  const judgement = judging.judge();
  return judgement.objections
    ? rejectionFor(judgement.objections.map((it) => blameMisspelling(it, arrival)))
    : { acknowledgement: 'accepted', details: judgement };
}
