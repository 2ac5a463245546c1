import { isEdifact } from '../../documents/edifact/detect.js';
import { quote } from '../../text/suggest.js';
import type { Party } from '../../market/entities.js';
import type { Login } from '../../market/logins.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Refusal } from '../../exchange/refusal.js';
import { MAX_INLINE_DOCUMENT } from '../../exchange/run-reading.js';
import { formatSeconds, parseInterval } from '../../time/iso.js';
import { decodeXml } from '../../xml/decode.js';
import { XmlError } from '../../xml/element.js';
import { partiesOf } from './checks/admission.js';
import type { Parties } from './checks/admission.js';
import { Judging } from './checks/judging.js';
import { inboundFlow } from './flows/index.js';
import type { Submission } from './reception.js';
import { newDocumentId } from './outbound/send.js';
import { notValid } from './reading/inspect.js';
import type { Inspection } from './reading/inspect.js';
import { inspectDocument } from './reading/jobs.js';
import { ACK, looksLikeAcknowledgement } from './reading/party-acknowledgement.js';

const NOT_BY_MAIL: Refusal = {
  outcome: 'NOT_VALID_DATA_FLOW',
  explanation: 'The message is EDIFACT, which eSett takes by mail alone.',
};

/** An XML message that has been read, and who it is from. */
export interface Arrival extends Inspection, Parties {
  id: string;
  xml: string;
  login?: Login;
  /** Absent for an acknowledgement, and for a message that is refused whatever the market holds. */
  judging?: Judging;
}

/** A party's UTILTS address is for EDIFACT alone, unless it is the party's ordinary address too. */
function checkMailAddress(author: Party | undefined, from = ''): Refusal | undefined {
  const { utilts, mail } = author?.channels ?? {};
  const isFrom = (address?: string): boolean => address?.toLowerCase() === from.toLowerCase();
  if (!isFrom(utilts?.address) || isFrom(mail?.outgoing?.address)) return undefined;
  return {
    outcome: 'NOT_VALID_DATA_FLOW',
    explanation: `The mail is from ${quote(from)}, the party's UTILTS address, from which eSett takes only EDIFACT. Send XML from another address.`,
  };
}

/** An ebIX document has no interval of its own. */
function extentOf(intervals: string[]): string | undefined {
  const ends = intervals.flatMap((text) => parseInterval(text) ?? []).sort((a, b) => a - b);
  return ends.length > 0 ? [ends[0], ends[ends.length - 1]].map(formatSeconds).join('/') : undefined;
}

async function inspect(
  exchange: Exchange,
  { content, charset }: Submission,
): Promise<[xml: string, Inspection]> {
  if (isEdifact(content)) return [content.toString('latin1'), { refusal: NOT_BY_MAIL }];
  try {
    const xml = typeof content === 'string' ? content : decodeXml(content, charset);
    return [xml, await inspectDocument(exchange, xml)];
  } catch (error) {
    if (error instanceof XmlError) return ['', { refusal: notValid(error) }];
    throw error;
  }
}

/** Reads a message, and notes its facts for the rules and the journal. */
export async function readArrival(exchange: Exchange, submission: Submission): Promise<Arrival> {
  const { sandbox, facts } = exchange;
  const { login, from } = submission;
  const [xml, inspection] = await inspect(exchange, submission);
  const { document, ignored = [] } = inspection;
  const dataFlow = inspection.dataFlow ?? (looksLikeAcknowledgement(xml) ? ACK : undefined);
  const flow = inboundFlow(dataFlow);
  const parties = partiesOf(sandbox.market, flow, document, login);
  const { author } = parties;
  const { id: documentId, sender, senderRole, interval } = document?.heading ?? {};
  const period =
    interval?.text ??
    extentOf(document?.series.flatMap(({ periods }) => periods.map((it) => it.interval)) ?? []);
  Object.assign(facts, {
    dataFlow,
    sender: author?.id,
    senderCode: sender?.text,
    documentId: documentId?.text,
    period,
  });
  facts.role = senderRole?.text ?? flow?.roles[0];
  for (const { name, offset, meant } of ignored) {
    exchange.addFinding(
      'unknown-element',
      `Our schema has no ${name}, so it was ignored. ${meant ? `Did you mean ${meant}?` : 'Check it against the official one, with --schemas.'}`,
      offset,
    );
  }
  const refusal = inspection.refusal ?? checkMailAddress(author, from);
  const judging =
    !refusal && flow && document && author ? new Judging(exchange, flow, document, author) : undefined;
  if (xml.length > MAX_INLINE_DOCUMENT)
    await (judging?.prepare() ?? exchange.preparePlaces([refusal?.where]));
  return { id: newDocumentId(), xml, login, ...inspection, ...parties, dataFlow, refusal, judging };
}
