import type { Objection } from '../../documents/acknowledgement/objection.js';
import { MAX_BODY_BYTES } from '../../journal/journal.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Refusal } from '../../exchange/refusal.js';
import type { Decision } from '../../exchange/service.js';
import { acknowledgementRule } from '../../scenario/rules.js';
import type { ResultCode } from './index.js';
import { redactPasswords } from '../../text/redact.js';
import type { Arrival } from './arrival.js';
import { idOwnerOf, versionOf } from './checks/admission.js';
import { REASONS } from './checks/rejection.js';
import { storeMessage } from './store.js';
import type { Judgement } from './checks/business.js';
import { acknowledge } from './outbound/acknowledgement.js';
import { queueConfirmations } from './outbound/confirmation-queue.js';
import { ACK } from './reading/party-acknowledgement.js';
import type { Receipt, Submission } from './reception.js';
import { savedAcknowledgement } from './saved-acknowledgement.js';

const REFUSAL_REASONS: Partial<Record<string, string>> = {
  DIRECTION_UNRESOLVED: REASONS.receiver,
  USER_IS_NOT_SENDER: REASONS.sender,
  NOT_UNIQUE_MESSAGE: REASONS.version,
};

function objectionTo({ outcome, wireText = 'The message was refused.' }: Refusal): Objection {
  return { reasonCode: REFUSAL_REASONS[outcome] ?? REASONS.cannotProcess, text: `${outcome}: ${wireText}` };
}

/** A message is stored with its effects and its acknowledgement, or not at all. */
export function storeAndAcknowledge(
  exchange: Exchange,
  arrival: Arrival,
  { refusal, rejection, details }: Decision<Judgement>,
  onStore: Submission['onStore'],
): Receipt {
  const { sandbox, facts, respond } = exchange;
  const { id, document, author, answerTo } = arrival;
  const resultCode = (refusal?.outcome ?? 'MESSAGE_RECEIVED') as ResultCode;
  const objections = refusal ? [objectionTo(refusal)] : (details?.objections ?? []);
  const { explanation } = exchange.explain(refusal ?? rejection ?? {});
  const accepted = details && 'message' in details ? details : undefined;
  const message = {
    id,
    channel: facts.channel,
    party: answerTo?.id,
    sender: author && idOwnerOf(author),
    dataFlow: facts.dataFlow,
    documentId: facts.documentId?.slice(0, 200),
    documentVersion: (document && versionOf(document)) || undefined,
    resultCode,
    accepted: !refusal && !rejection,
    explanation,
    content: redactPasswords(arrival.xml.slice(0, MAX_BODY_BYTES)),
  };

  const acknowledgementId = sandbox.database.transaction(() => {
    storeMessage(sandbox.database, message, sandbox.clock.now());
    accepted?.market?.store();
    sandbox.reported.writeAll(accepted?.message.reports ?? []);
    queueConfirmations(sandbox, [...(accepted?.message.daysToConfirm.values() ?? [])], id);
    const heading = document?.heading ?? {};
    const answer = { inReplyTo: id, heading, objections, saved: savedAcknowledgement(respond, heading) };
    // An acknowledgement is never answered, or two systems would never stop.
    const to = arrival.dataFlow === ACK ? undefined : answerTo;
    const sent = to && acknowledge(sandbox, { to, ...answer }, acknowledgementRule(respond));
    onStore?.(id);
    return sent;
  });
  accepted?.market?.adopt();
  return { acknowledgementId };
}
