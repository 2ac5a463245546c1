import { isEdifact } from '../../documents/edifact/detect.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Service } from '../../exchange/service.js';
import { RESULT_CODES } from './index.js';
import { readArrival } from './arrival.js';
import { judgeArrival, rejectionFor } from './judge-arrival.js';
import { Schedule } from './outbound/schedule.js';
import type { Receipt, Reception, Submission } from './reception.js';
import { isAcknowledgement, replayAcknowledgement } from './saved-acknowledgement.js';
import { storeAndAcknowledge } from './store-and-acknowledge.js';
import type { Judgement } from './checks/business.js';

export const MAX_DOCUMENT_BYTES = 50 * 1024 * 1024;
export const TOO_LARGE = `The document is larger than the ${MAX_DOCUMENT_BYTES / 1024 / 1024} MB that eSett takes. Send it in parts.`;

export const isResultCode = (outcome: string): boolean => RESULT_CODES.some((code) => code === outcome);

async function receiveXml(exchange: Exchange, submission: Submission): Promise<Reception<Judgement>> {
  const arrival = await readArrival(exchange, submission);
  return {
    id: arrival.id,
    isXml: true,
    judge: () => judgeArrival(exchange, arrival),
    reject: (objection) => rejectionFor([objection]),
    store: (decision) => storeAndAcknowledge(exchange, arrival, decision, submission.onStore),
  };
}

/** The Messaging Service behind every channel, from the moment that the channel has a document in hand. */
export const intake = {
  name: 'msgs',
  outcomes: {
    success: 'MESSAGE_RECEIVED',
    invalidXml: 'InvalidXml',
    strict: 'NOT_VALID_DATA_FLOW',
    failure: 'TechnicalIssue',
  },
  async read(submission, exchange): Promise<Reception> {
    exchange.startReading('document', submission.content, submission.charset);
    if (exchange.facts.channel === 'mail' && isEdifact(submission.content))
      return (await import('./edifact/receive.js')).receiveEdifact(exchange, submission);
    return receiveXml(exchange, submission);
  },
  judge: (reception) => reception.judge(),
  reject: (reception, objection) => reception.reject(objection),
  commit(reception, decision, { result }): Receipt {
    // A message that is refused with a result code is still on record, and is answered. A fault leaves no trace.
    if (decision.refusal && !isResultCode(decision.refusal.outcome)) return {};
    const receipt = reception.store(decision);
    result.messageId = reception.id;
    return receipt;
  },
  takesSaved: (saved, { isXml = false }) => isXml && isAcknowledgement(saved),
  replay: (saved, conclusion, exchange) => void replayAcknowledgement(saved, conclusion, exchange),
  async finish({ sandbox, result }): Promise<void> {
    if (!result.messageId) return;
    sandbox.emit('mail');
    await sandbox.part(Schedule).catchUp();
  },
} satisfies Service<Submission, Reception, unknown, Receipt>;
