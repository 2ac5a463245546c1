import { randomUUID } from 'node:crypto';
import type { Party } from '../../market/entities.js';
import type { Exchange } from '../../exchange/exchange.js';
import { MAX_INLINE_DOCUMENT, runReading } from '../../exchange/run-reading.js';
import type { Decision } from '../../exchange/service.js';
import { decodeXml } from '../../xml/decode.js';
import { XmlError } from '../../xml/element.js';
import { checkArea, checkSender, senderAmong } from './check-parties.js';
import { checkRevision } from './check-revision.js';
import { inspectSubmission, unreadable } from './inspect.js';
import type { TransparencyInspection, SubmissionJob } from './inspect.js';
import * as at from './names.js';
import { Review } from './review.js';
import { describeObjection } from '../../documents/acknowledgement/objection.js';
import type { Objection } from '../../documents/acknowledgement/objection.js';
import { latestRevision, storeDocument } from './store.js';
import { textOf } from './table.js';

export const newAcknowledgementId = (): string => randomUUID().replaceAll('-', '');

async function read(
  exchange: Exchange,
  body: Buffer,
  charset?: string,
): Promise<[string, TransparencyInspection]> {
  try {
    const job: SubmissionJob = {
      kind: 'transparency',
      xml: decodeXml(body, charset),
      schemas: exchange.sandbox.template.schemas,
    };
    const inline = job.xml.length <= MAX_INLINE_DOCUMENT ? () => inspectSubmission(job) : undefined;
    return [job.xml, await runReading(exchange, job, inline, (text) => unreadable(new XmlError(text)))];
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return ['', unreadable(error)];
  }
}

/** A document that has been read, from a login that acts for `tsos`. */
export interface SubmittedDocument {
  /** That of its acknowledgement. */
  id: string;
  xml: string;
  inspection: TransparencyInspection;
  tsos: readonly Party[];
  sender: Party | undefined;
}

export async function readSubmission(
  exchange: Exchange,
  tsos: readonly Party[],
  body: Buffer,
  charset?: string,
): Promise<SubmittedDocument> {
  exchange.startReading('request', body, charset);
  const [xml, inspection] = await read(exchange, body, charset);
  const { dataFlow, header, names } = inspection;
  const [documentId, senderCode, role, period] = [
    'mRID',
    at.SENDER,
    at.SENDER_ROLE,
    names?.interval ?? '',
  ].map((name) => header && textOf(header, name));
  const sender = senderAmong(tsos, header);
  Object.assign(exchange.facts, { dataFlow, sender: sender?.id, senderCode, role, period, documentId });
  return { id: newAcknowledgementId(), xml, inspection, tsos, sender };
}

export function decisionFor(objections: Objection[]): Decision<Objection[]> {
  const [first, ...rest] = objections;
  if (!first) return { acknowledgement: 'accepted', details: objections };
  const more = rest.length > 0 ? ` The acknowledgement lists ${rest.length} more.` : '';
  const explanation = `Rejected. ${describeObjection(first)}${more}`;
  return { acknowledgement: 'rejected', rejection: { explanation, where: first.where }, details: objections };
}

/** Adds what takes the market and earlier revisions to what the document alone showed. */
export function judgeSubmission(
  { inspection, tsos, sender }: SubmittedDocument,
  exchange: Exchange,
): Decision<Objection[]> {
  const { sandbox } = exchange;
  const { header, names, dataFlow, objections, findings } = inspection;
  const review = new Review(inspection);
  if (header) checkSender(header, tsos, review);
  if (header && names && sender && dataFlow) {
    checkArea(sandbox.market, header, names.area, sender, review);
    checkRevision(
      inspection,
      header,
      latestRevision(sandbox.database, sender.id, textOf(header, 'mRID') ?? ''),
      review,
    );
  }
  for (const { code, message, where } of findings) exchange.addFinding(code, message, where);
  return decisionFor(objections.sort((a, b) => Number(Boolean(a.seriesId)) - Number(Boolean(b.seriesId))));
}

export function storeSubmission(
  { id, xml, inspection, sender }: SubmittedDocument,
  { sandbox, facts }: Exchange,
): void {
  const { dataFlow, documentId, period } = facts;
  const { header, series } = inspection;
  if (!sender || !header || !dataFlow || !documentId || !period) return;
  const revision = Number(textOf(header, 'revisionNumber'));
  const document = {
    id,
    time: sandbox.clock.now(),
    sender: sender.id,
    dataFlow,
    documentId,
    revision,
    period,
  };
  storeDocument(sandbox.database, document, series, xml);
}
