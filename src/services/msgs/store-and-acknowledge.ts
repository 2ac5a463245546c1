import { describeObjection } from '../../documents/acknowledgement/objection.js';
import type { Objection } from '../../documents/acknowledgement/objection.js';
import { MAX_BODY_BYTES } from '../../journal/journal.js';
import type { Exchange } from '../../exchange/exchange.js';
import { acknowledgementRule } from '../../scenario/rules.js';
import type { ResultCode } from '../../scenario/vocabulary.js';
import { redactPasswords } from '../../text/redact.js';
import type { Arrival } from './arrival.js';
import { admit, idOwnerOf, versionOf } from './checks/admission.js';
import { judge } from './checks/business.js';
import type { Judgement } from './checks/business.js';
import { REASONS } from './checks/rejection.js';
import { inboundFlow } from './flows/index.js';
import { lastAcceptedVersion, storeMessage } from './store.js';
import type { Receipt } from './intake.js';
import { acknowledge } from './outbound/acknowledgement.js';
import { queueConfirmations } from './outbound/confirmation-queue.js';
import type { Refusal } from './reading/inspect.js';

const REFUSAL_REASONS: Partial<Record<ResultCode, string>> = {
  DIRECTION_UNRESOLVED: REASONS.receiver,
  USER_IS_NOT_SENDER: REASONS.sender,
  NOT_UNIQUE_MESSAGE: REASONS.version,
};

/** Either a refusal, or the judgement on a message that is received. */
function decide(exchange: Exchange, arrival: Arrival): Refusal | Judgement {
  const { dataFlow, document, author, login, refusal } = arrival;
  const flow = inboundFlow(dataFlow);
  if (refusal || !flow || !document) return refusal as Refusal;
  const notAdmitted = admit(exchange, flow, document, author, login);
  if (notAdmitted || !author) return notAdmitted as Refusal;

  const lastVersion = lastAcceptedVersion(
    exchange.sandbox.database,
    idOwnerOf(author),
    document.heading.id?.text ?? '',
  );
  const judgement = judge(exchange, flow, document, author, lastVersion);
  const finding = exchange.strictRefusal();
  if (finding) return { resultCode: 'NOT_VALID_DATA_FLOW', explanation: finding.message, line: finding.line };
  const { kind, reasonCode } = acknowledgementRule(exchange.respond);
  if (kind !== 'negative') return judgement;
  return {
    objections: [
      {
        reasonCode,
        text: exchange.respond.message ?? 'The message cannot be accepted.',
        advice: exchange.ruleExplanation,
      },
    ],
  };
}

/** What a decision comes to, on the wire and beside it. */
function verdictOf(decision: Refusal | Judgement): {
  resultCode: ResultCode;
  objections: Objection[];
  explanation?: string;
  line?: number;
} {
  if ('resultCode' in decision) {
    const { resultCode, wireText = 'The message was refused.' } = decision;
    const reasonCode = REFUSAL_REASONS[resultCode] ?? REASONS.cannotProcess;
    return { ...decision, objections: [{ reasonCode, text: `${resultCode}: ${wireText}` }] };
  }
  const { objections } = decision;
  if (!objections) return { resultCode: 'MESSAGE_RECEIVED', objections: [] };
  const [first, ...others] = objections;
  const more = others.length > 0 ? ` The acknowledgement names ${others.length} more series.` : '';
  return {
    resultCode: 'MESSAGE_RECEIVED',
    objections,
    explanation: `Rejected. ${describeObjection(first)}${more}`,
    line: first.line,
  };
}

/** Judges a message, unless a rule has forced a refusal. It is stored with its effects and its acknowledgement, or not at all. */
export function storeAndAcknowledge(exchange: Exchange, arrival: Arrival, forced?: Refusal): Receipt {
  const { sandbox, facts, respond, result } = exchange;
  const { id, document, author, answerTo } = arrival;
  const decision = forced ?? decide(exchange, arrival);
  const { resultCode, objections, explanation, line } = verdictOf(decision);
  const accepted = 'message' in decision ? decision : undefined;
  const message = {
    id,
    channel: facts.channel,
    party: answerTo?.id,
    sender: author && idOwnerOf(author),
    dataFlow: facts.dataFlow,
    documentId: facts.documentId?.slice(0, 200),
    documentVersion: (document && versionOf(document)) || undefined,
    resultCode,
    accepted: Boolean(accepted),
    explanation,
    content: redactPasswords(arrival.xml.slice(0, MAX_BODY_BYTES)),
  };

  const acknowledgementId = sandbox.database.transaction(() => {
    storeMessage(sandbox.database, message, sandbox.clock.now());
    accepted?.market?.store();
    for (const report of accepted?.message.reports ?? []) sandbox.reported.write(report);
    queueConfirmations(sandbox, accepted?.message.confirmables ?? [], id);
    const answer = { inReplyTo: id, heading: document?.heading ?? {}, objections };
    return answerTo && acknowledge(sandbox, { to: answerTo, ...answer }, acknowledgementRule(respond));
  });
  accepted?.market?.adopt();

  Object.assign(result, { outcome: resultCode, messageId: id });
  if (resultCode === 'MESSAGE_RECEIVED') result.acknowledgement = accepted ? 'accepted' : 'rejected';
  if (explanation) exchange.conclude(resultCode, explanation, line, 'document');
  return { resultCode, messageId: id, acknowledgementId };
}
