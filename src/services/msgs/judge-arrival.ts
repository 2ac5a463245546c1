import { describeObjection } from '../../documents/acknowledgement/objection.js';
import type { Objection } from '../../documents/acknowledgement/objection.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Refusal } from '../../exchange/refusal.js';
import type { Decision } from '../../exchange/service.js';
import type { Arrival } from './arrival.js';
import { admit, idOwnerOf } from './checks/admission.js';
import { judge } from './checks/business.js';
import type { Judgement } from './checks/business.js';
import { inboundFlow } from './flows/index.js';
import { lastAcceptedVersion } from './store.js';

export type ArrivalDetails = Judgement;

const refused = (refusal: Refusal | undefined): Decision<ArrivalDetails> => ({
  refusal: { ...(refusal as Refusal), lineIn: 'document' },
});

export function rejectionFor(objections: Objection[]): Decision<ArrivalDetails> {
  const [first, ...others] = objections;
  const more = others.length > 0 ? ` The acknowledgement names ${others.length} more series.` : '';
  return {
    acknowledgement: 'rejected',
    rejection: {
      explanation: `Rejected. ${describeObjection(first)}${more}`,
      line: first.line,
      lineIn: 'document',
    },
    yieldsToFindings: true,
    details: { objections },
  };
}

/** First the checks that end in a result code, and then those that end in an acknowledgement. */
export function judgeArrival(exchange: Exchange, arrival: Arrival): Decision<ArrivalDetails> {
  const { dataFlow, document, author, login, refusal } = arrival;
  const flow = inboundFlow(dataFlow);
  if (refusal || !flow || !document) return refused(refusal);
  const notAdmitted = admit(exchange, flow, document, author, login);
  if (notAdmitted || !author) return refused(notAdmitted);

  const { database } = exchange.sandbox;
  const lastVersion = lastAcceptedVersion(database, idOwnerOf(author), document.heading.id?.text ?? '');
  const judgement = judge(exchange, flow, document, author, lastVersion);
  return judgement.objections
    ? rejectionFor(judgement.objections)
    : { acknowledgement: 'accepted', details: judgement };
}
