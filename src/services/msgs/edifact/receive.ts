import { isAscii } from 'node:buffer';
import { readInterchange } from '../../../documents/edifact/interchange.js';
import type { Interchange } from '../../../documents/edifact/interchange.js';
import { decodeText } from '../../../input/decode.js';
import { MAX_BODY_BYTES } from '../../../journal/journal.js';
import { DSO } from '../../../codes/codes.js';
import type { Party } from '../../../market/entities.js';
import type { Exchange } from '../../../exchange/exchange.js';
import type { Decision } from '../../../exchange/service.js';
import type { OutgoingMessage } from '../../../sandbox/mailboxes.js';
import { acknowledgementRule } from '../../../scenario/rules.js';
import type { ResultCode } from '../index.js';
import { formatSeconds } from '../../../time/iso.js';
import { idOwnerOf } from '../checks/admission.js';
import { storeMessage } from '../store.js';
import type { Receipt, Reception, Submission } from '../reception.js';
import { postAnswer } from '../outbound/acknowledgement.js';
import { newDocumentId } from '../outbound/send.js';
import { admitInterchange, senderOf } from './admission.js';
import type { EdifactRefusal } from './admission.js';
import { Answers } from './answers.js';
import { documentIdOf, flowOf, isAnswer, typeOf } from './flows.js';
import { judgeInterchange, problemsOf } from './judge.js';
import type { MessageVerdict } from './judge.js';
import { edielIdOf } from './parties.js';
import { EdifactProblem, WRONG, located } from './problem.js';
import { storeSeries } from './store.js';
import { extentOf } from './times.js';

interface Arrival {
  id: string;
  text: string;
  interchange: Interchange;
  sender?: Party;
}

/** UNOC is Latin-1. Text that is plainly Unicode is read as such, since its Latin-1 reading would be nonsense. */
function decode(exchange: Exchange, content: string | Buffer): string {
  if (typeof content === 'string') return content;
  const unicode = decodeText(content, ['utf-8']);
  if (unicode === undefined) return content.toString('latin1');
  if (!isAscii(content) || unicode.length < content.length)
    exchange.addFinding(
      'encoding',
      'The file is in UTF-8 or UTF-16, or has a byte-order mark. UNOC is plain Latin-1.',
    );
  return unicode;
}

const rejectAll = ({ messages }: Interchange, text: string): MessageVerdict[] =>
  messages.map((message) => ({ message, problem: new EdifactProblem(WRONG, text), results: new Map() }));

/** The verdict on each message, or why the interchange got no further. */
type Details = MessageVerdict[] | EdifactRefusal;

function decisionOn(verdicts: MessageVerdict[], advice?: string): Decision<Details> {
  const [first, ...others] = verdicts.flatMap(problemsOf);
  if (!first) return { acknowledgement: 'accepted', details: verdicts };
  const more = others.length > 0 ? ` ${others.length} more errors are in the answer.` : '';
  const explanation = `Rejected. ${located(first)}${advice ? ` ${advice}` : more}`;
  return {
    acknowledgement: 'rejected',
    rejection: { explanation, where: first.place },
    yieldsToFindings: true,
    details: verdicts,
  };
}

/** A party's own answers get no verdict. */
function judge(exchange: Exchange, { interchange, sender }: Arrival): Decision<Details> {
  const refused = admitInterchange(exchange, interchange, sender);
  if (refused) {
    const { resultCode: outcome, message: wireText, advice, place } = refused;
    const explanation = [located(refused), advice].filter(Boolean).join(' ');
    return {
      refusal: { outcome, wireText, explanation, where: place },
      details: refused,
    };
  }
  if (!sender || interchange.messages.every(isAnswer)) return {};
  return decisionOn(judgeInterchange(exchange, interchange, sender));
}

function answersTo(
  { interchange, sender }: Arrival,
  { refusal, acknowledgement, details = [] }: Decision<Details>,
  now: number,
): OutgoingMessage[] {
  const { messages } = interchange;
  // A CONTRL is never answered, or two systems would never stop.
  if (!sender || messages.some((message) => typeOf(message) === 'CONTRL')) return [];
  const answers = new Answers(interchange, sender, now);
  if (!Array.isArray(details) && details.isOfInterchange) return [answers.contrl(false)];
  const verdicts = refusal
    ? rejectAll(interchange, `${refusal.outcome}: ${refusal.wireText ?? 'The message was refused.'}`)
    : (details as MessageVerdict[]);
  const reports = verdicts.filter(({ message }) => !isAnswer(message));
  const isAccepted = acknowledgement === 'accepted';
  return [answers.contrl(true), ...reports.map((verdict) => answers.toMessage(verdict, isAccepted))];
}

/** Stores the messages, their values and the answers together, or none of them. */
function storeAndAnswer(
  exchange: Exchange,
  arrival: Arrival,
  decision: Decision<Details>,
  onStore: Submission['onStore'],
): Receipt {
  const { sandbox, facts } = exchange;
  const { database } = sandbox;
  const { id, text, interchange, sender } = arrival;
  const { refusal, rejection, details } = decision;
  const now = sandbox.clock.now();
  const verdicts = Array.isArray(details) ? details : [];
  const resultCode = (refusal?.outcome ?? 'MESSAGE_RECEIVED') as ResultCode;
  const explanation = (refusal ?? rejection)?.explanation;
  const accepted = explanation === undefined;
  const outgoing = answersTo(arrival, decision, now);

  database.transaction(() => {
    const reports = interchange.messages.filter((message) => !isAnswer(message));
    // Each message uses up its document id, so each has a row. The first one's id stands for the interchange.
    for (const [index, message] of (reports.length > 0 ? reports : [undefined]).entries()) {
      const row = {
        id: index === 0 ? id : `${id}-${index + 1}`,
        channel: facts.channel,
        party: sender?.id,
        sender: sender && idOwnerOf(sender),
        dataFlow: message && flowOf(message)?.code,
        documentId: (message && documentIdOf(message)) || undefined,
        documentVersion: 1,
        content: index === 0 ? text.slice(0, MAX_BODY_BYTES) : '',
      };
      storeMessage(database, { ...row, resultCode, accepted, explanation }, now);
    }
    for (const { message, results } of accepted && sender ? verdicts : []) {
      const source = {
        sender: sender?.id ?? '',
        documentId: documentIdOf(message),
        messageId: id,
        time: now,
      };
      for (const series of results.values())
        if (!(series instanceof EdifactProblem)) storeSeries(database, series, source);
    }
    for (const message of outgoing)
      postAnswer(sandbox, { ...message, inReplyTo: id }, acknowledgementRule(exchange.respond));
    onStore?.(id);
  });
  return { acknowledgementId: outgoing.at(-1)?.id };
}

/** Reads an interchange that came by mail, and sets the exchange's facts. */
export async function receiveEdifact(
  exchange: Exchange,
  { content, onStore }: Submission,
): Promise<Reception<Details>> {
  const text = decode(exchange, content);
  const interchange = await readInterchange(text);
  if (interchange.service?.isShort)
    exchange.addFinding('service-string', "UNA lacks the space before its last character. Use UNA:+.? '", 1);
  const sender = senderOf(exchange.sandbox.market, interchange);
  const first = interchange.messages.at(0);
  const flow = first && flowOf(first);
  Object.assign(exchange.facts, {
    dataFlow: first && isAnswer(first) ? typeOf(first).replace('UTILTS', 'UTILTS-ERR') : flow?.code,
    sender: sender?.id,
    senderCode: sender && edielIdOf(sender),
    role: flow && DSO,
    documentId: (first && documentIdOf(first)) || undefined,
    period: first && extentOf(first)?.map(formatSeconds).join('/'),
  });
  const arrival = { id: newDocumentId(), text, interchange, sender };
  return {
    id: arrival.id,
    judge: () => judge(exchange, arrival),
    reject: ({ text: reason, advice }) => decisionOn(rejectAll(interchange, reason), advice),
    store: (decision) => storeAndAnswer(exchange, arrival, decision, onStore),
  };
}
