import { isEdifact } from '../../documents/edifact/detect.js';
import type { Login } from '../../market/logins.js';
import type { Exchange } from '../../exchange/exchange.js';
import { fails } from '../../scenario/rules.js';
import type { ResultCode } from '../../scenario/vocabulary.js';
import { readArrival } from './arrival.js';
import { Schedule } from './outbound/schedule.js';
import type { Refusal } from './reading/inspect.js';
import { storeAndAcknowledge } from './store-and-acknowledge.js';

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

async function receive(exchange: Exchange, submission: Submission): Promise<Reception> {
  if (exchange.facts.channel === 'mail' && isEdifact(submission.content))
    return (await import('./edifact/receive.js')).receiveEdifact(exchange, submission.content);
  const arrival = await readArrival(exchange, submission);
  return { id: arrival.id, settle: (forced) => storeAndAcknowledge(exchange, arrival, forced) };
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
