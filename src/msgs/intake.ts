import { isEdifact } from '../documents/edifact/detect.js';
import { quote } from '../files/suggest.js';
import { MAX_BODY_BYTES } from '../journal/journal.js';
import type { Party } from '../market/entities.js';
import type { Login } from '../market/logins.js';
import type { Exchange } from '../sandbox/exchange.js';
import { acknowledgementRule, fails } from '../scenario/rules.js';
import type { ResultCode } from '../scenario/vocabulary.js';
import { redactPasswords } from '../soap/security.js';
import { formatSeconds, parseInterval } from '../time/iso.js';
import { decodeXml } from '../xml/decode.js';
import { XmlError } from '../xml/element.js';
import { admit, idOwnerOf, partiesOf, versionOf } from './checks/admission.js';
import type { Parties } from './checks/admission.js';
import { judge } from './checks/business.js';
import type { Judgement } from './checks/business.js';
import { REASONS, describeObjection } from './checks/rejection.js';
import type { Objection } from './checks/rejection.js';
import { inboundFlow } from './flows/index.js';
import { lastAcceptedVersion, storeMessage } from './inbox.js';
import { acknowledge } from './outbound/acknowledgement.js';
import { queueConfirmations } from './outbound/confirmation-queue.js';
import { newDocumentId } from './outbound/send.js';
import { Schedule } from './outbound/schedule.js';
import { notValid } from './reading/inspect.js';
import type { Inspection, Refusal } from './reading/inspect.js';
import { inspectDocument } from './reading/jobs.js';

export const MAX_DOCUMENT_BYTES = 50 * 1024 * 1024;
export const TOO_LARGE = `The document is larger than the ${MAX_DOCUMENT_BYTES / 1024 / 1024} MB that eSett takes. Send it in parts.`;

/** What a channel hands over. The channel has kept it within MAX_DOCUMENT_BYTES. */
export interface Submission {
  /** Bytes are decoded by their mark, `charset` or their declaration. */
  content: string | Buffer;
  charset?: string;
  /** Absent on a channel without logins. */
  login?: Login;
  /** The address that a mail is from. */
  from?: string;
}

export interface Receipt {
  resultCode: ResultCode;
  messageId: string;
  acknowledgementId?: string;
}

/** A message that has been read, in whichever format. Nothing is stored until it is settled. */
export interface Reception {
  id: string;
  /** Judges and answers it, unless a rule has forced a refusal. */
  settle(forced?: Refusal): Receipt;
}

const NOT_BY_MAIL: Refusal = {
  resultCode: 'NOT_VALID_DATA_FLOW',
  explanation: 'The message is EDIFACT, which eSett takes by mail alone.',
};

const REFUSAL_REASONS: Partial<Record<ResultCode, string>> = {
  DIRECTION_UNRESOLVED: REASONS.receiver,
  USER_IS_NOT_SENDER: REASONS.sender,
  NOT_UNIQUE_MESSAGE: REASONS.version,
};

interface Arrival extends Inspection, Parties {
  id: string;
  xml: string;
  login?: Login;
}

async function read(exchange: Exchange, { content, charset, login, from }: Submission): Promise<Arrival> {
  const { sandbox, facts } = exchange;
  const id = newDocumentId();
  let xml = '';
  let inspection: Inspection;
  try {
    const isXml = !isEdifact(content);
    xml =
      typeof content === 'string'
        ? content
        : isXml
          ? decodeXml(content, charset)
          : content.toString('latin1');
    inspection = isXml ? await inspectDocument(sandbox.origin, xml) : { refusal: NOT_BY_MAIL };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    inspection = { refusal: notValid(error) };
  }
  const { dataFlow, document, ignored = [] } = inspection;
  const parties = partiesOf(sandbox.market, inboundFlow(dataFlow), document, login);
  const { id: documentId, sender, senderRole, interval } = document?.heading ?? {};
  const period =
    interval?.text ??
    extentOf(document?.series.flatMap(({ periods }) => periods.map((it) => it.interval)) ?? []);
  Object.assign(facts, {
    dataFlow,
    sender: parties.author?.id,
    senderCode: sender?.text,
    documentId: documentId?.text,
    period,
  });
  facts.role = senderRole?.text ?? inboundFlow(dataFlow)?.roles[0];
  for (const { name, line } of ignored) {
    exchange.find(
      'unknown-element',
      `Our schema has no ${name}, so it was ignored. Check it against the official one, with --schemas.`,
      line,
    );
  }
  const refusal = inspection.refusal ?? checkMailAddress(parties.author, from);
  return { id, xml, login, ...inspection, ...parties, refusal };
}

/** A party's UTILTS address is for EDIFACT alone, unless it is the party's ordinary address too. */
function checkMailAddress(author: Party | undefined, from = ''): Refusal | undefined {
  const { utilts, mail } = author?.channels ?? {};
  const isFrom = (address?: string): boolean => address?.toLowerCase() === from.toLowerCase();
  if (!isFrom(utilts?.address) || isFrom(mail?.outgoing?.address)) return undefined;
  return {
    resultCode: 'NOT_VALID_DATA_FLOW',
    explanation: `The mail is from ${quote(from)}, the party's UTILTS address, from which eSett takes only EDIFACT. Send XML from another address.`,
  };
}

/** An ebIX document has no interval of its own. */
function extentOf(intervals: string[]): string | undefined {
  const ends = intervals.flatMap((text) => parseInterval(text) ?? []).sort((a, b) => a - b);
  return ends.length > 0 ? [ends[0], ends[ends.length - 1]].map(formatSeconds).join('/') : undefined;
}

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

/** Stores the message, its effects and its acknowledgement together, or none of them. */
function settle(exchange: Exchange, arrival: Arrival, decision: Refusal | Judgement): Receipt {
  const { sandbox, facts, respond, result } = exchange;
  const { id, document, author, answerTo } = arrival;
  const isRefused = 'resultCode' in decision;
  const resultCode = isRefused ? decision.resultCode : 'MESSAGE_RECEIVED';
  const objections: Objection[] = isRefused
    ? [
        {
          reasonCode: REFUSAL_REASONS[resultCode] ?? REASONS.cannotProcess,
          text: `${resultCode}: ${decision.wireText ?? 'The message was refused.'}`,
        },
      ]
    : (decision.objections ?? []);
  const accepted = !isRefused && !decision.objections ? decision : undefined;
  const more =
    objections.length > 1
      ? ` ${objections.length - 1} more series are rejected too: see the acknowledgement.`
      : '';
  const explanation = isRefused
    ? decision.explanation
    : objections.length > 0
      ? `Rejected. ${describeObjection(objections[0])}${more}`
      : undefined;

  const acknowledgementId = sandbox.database.transaction(() => {
    const content = redactPasswords(arrival.xml.slice(0, MAX_BODY_BYTES));
    const identity = {
      sender: author && idOwnerOf(author),
      documentId: facts.documentId?.slice(0, 200),
      documentVersion: (document && versionOf(document)) || undefined,
    };
    const message = {
      id,
      channel: facts.channel,
      party: answerTo?.id,
      dataFlow: facts.dataFlow,
      ...identity,
      resultCode,
      accepted: Boolean(accepted),
      explanation,
      content,
    };
    storeMessage(sandbox.database, message, sandbox.clock.now());
    accepted?.market?.store();
    for (const report of accepted?.message.reports ?? []) sandbox.reported.write(report);
    queueConfirmations(sandbox, accepted?.message.confirmables ?? [], id);
    return (
      answerTo &&
      acknowledge(
        sandbox,
        { to: answerTo, inReplyTo: id, heading: document?.heading ?? {}, objections },
        acknowledgementRule(respond),
      )
    );
  });
  accepted?.market?.adopt();

  Object.assign(result, {
    outcome: resultCode,
    messageId: id,
    acknowledgement: isRefused ? undefined : accepted ? 'accepted' : 'rejected',
  });
  if (explanation)
    exchange.conclude(resultCode, explanation, isRefused ? decision.line : objections[0].line, 'document');
  return { resultCode, messageId: id, acknowledgementId };
}

async function receive(exchange: Exchange, submission: Submission): Promise<Reception> {
  if (exchange.facts.channel === 'mail' && isEdifact(submission.content))
    return (await import('./edifact/receive.js')).receiveEdifact(exchange, submission.content);
  const arrival = await read(exchange, submission);
  return {
    id: arrival.id,
    settle: (forced) => settle(exchange, arrival, forced ?? decide(exchange, arrival)),
  };
}

/**
 * The one way in, for every channel. It sets the exchange's facts and result, and tries the scenario's rules.
 * The channel then does what `exchange.respond` asks of the transport, and records the exchange.
 */
export async function intake(exchange: Exchange, submission: Submission): Promise<Receipt> {
  const { sandbox } = exchange;
  const reception = await receive(exchange, submission);
  const respond = exchange.tryRules();
  const forced = respond.resultCode === 'MESSAGE_RECEIVED' ? undefined : respond.resultCode;

  let receipt: Receipt = { resultCode: 'MESSAGE_RECEIVED', messageId: reception.id };
  if (!fails(respond) || respond.processed) receipt = reception.settle();
  else if (forced)
    receipt = reception.settle({
      resultCode: forced,
      explanation: exchange.ruleExplanation,
      wireText: respond.message,
    });

  const outcome = respond.fault ?? respond.resultCode;
  if (outcome && (outcome !== receipt.resultCode || forced))
    exchange.conclude(outcome, [exchange.ruleExplanation, respond.message].filter(Boolean).join(' '));
  sandbox.emit('mail');
  await sandbox.part(Schedule).catchUp();
  return { ...receipt, resultCode: respond.resultCode ?? receipt.resultCode };
}
