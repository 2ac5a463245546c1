import { describeObjection } from '../../documents/acknowledgement/objection.js';
import type { Objection } from '../../documents/acknowledgement/objection.js';
import type { ReadDocument } from '../../documents/model.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Decision } from '../../exchange/service.js';
import type { Party } from '../../market/entities.js';
import { quote } from '../../text/suggest.js';
import type { Arrival } from './arrival.js';
import { admit, idOwnerOf } from './checks/admission.js';
import { judge } from './checks/business.js';
import type { Judgement } from './checks/business.js';
import { REASONS } from './checks/rejection.js';
import { inboundFlow } from './flows/index.js';
import { lastAcceptedVersion } from './store.js';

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

/** The schema lets a misspelt optional element pass, and a later check then misses it. */
function blameMisspelling(objection: Objection, { ignored = [] }: Arrival): Objection {
  const slip = ignored.find(({ meant }) => meant && objection.text.includes(`${meant} is missing`));
  if (!slip) return objection;
  const advice = `There is an element ${slip.name}, which was ignored. Did you mean ${slip.meant}?`;
  return { ...objection, advice, where: slip.offset };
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
  const { dataFlow, document, author, login, refusal } = arrival;
  const flow = inboundFlow(dataFlow);
  if (refusal || !document) return { refusal };
  const notAdmitted = admit(exchange, flow ?? {}, document, author, login);
  if (notAdmitted || !author) return { refusal: notAdmitted };

  if (!flow) return reviewAcknowledgement(exchange, document, author);
  const { database } = exchange.sandbox;
  const lastVersion = lastAcceptedVersion(database, idOwnerOf(author), document.heading.id?.text ?? '');
  const judgement = judge(exchange, flow, document, author, lastVersion);
  return judgement.objections
    ? rejectionFor(judgement.objections.map((it) => blameMisspelling(it, arrival)))
    : { acknowledgement: 'accepted', details: judgement };
}
