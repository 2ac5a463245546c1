import { randomUUID } from 'node:crypto';
import type { Party } from '../../market/entities.js';
import type { Exchange } from '../../exchange/exchange.js';
import { MAX_INLINE_DOCUMENT, runReading } from '../../exchange/run-reading.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { acknowledgementRule, fails } from '../../scenario/rules.js';
import { decodeXml } from '../../xml/decode.js';
import { XmlError } from '../../xml/element.js';
import type { TransparencyAnswer } from './acknowledgement.js';
import { checkArea, checkSender, senderAmong } from './check-parties.js';
import { checkRevision } from './check-revision.js';
import { inspectSubmission, unreadable } from './inspect.js';
import type { TransparencyInspection, SubmissionJob } from './inspect.js';
import * as at from './names.js';
import { TRANSPARENCY_REASONS, Review, describe } from './review.js';
import type { Objection } from '../../documents/acknowledgement/objection.js';
import { latestRevision, storeDocument } from './store.js';
import { textOf } from './table.js';

export const newAcknowledgementId = (): string => randomUUID().replaceAll('-', '');

async function read(
  { template }: Sandbox,
  body: Buffer,
  charset?: string,
): Promise<[string, TransparencyInspection]> {
  try {
    const job: SubmissionJob = {
      kind: 'transparency',
      xml: decodeXml(body, charset),
      schemas: template.schemas,
    };
    const inline = job.xml.length <= MAX_INLINE_DOCUMENT ? () => inspectSubmission(job) : undefined;
    return [job.xml, await runReading(template, job, inline, unreadable)];
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return ['', unreadable(error.message, error.line)];
  }
}

/** Adds what takes the market and earlier revisions to what the document alone showed. */
function judge(exchange: Exchange, inspection: TransparencyInspection, tsos: readonly Party[]): Objection[] {
  const { sandbox, respond } = exchange;
  const { header, names, dataFlow, objections, findings } = inspection;
  const review = new Review(inspection);
  const sender = senderAmong(tsos, header);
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
  for (const { code, message, line } of findings) exchange.addFinding(code, message, line);

  const { kind, reasonCode } = acknowledgementRule(respond);
  if (kind === 'negative')
    return [
      {
        reasonCode,
        text: respond.message ?? 'The document cannot be accepted.',
        advice: exchange.ruleExplanation,
      },
    ];
  const finding = objections.length === 0 && exchange.strictRefusal();
  if (!finding) return objections.sort((a, b) => Number(Boolean(a.seriesId)) - Number(Boolean(b.seriesId)));
  return [
    {
      reasonCode: TRANSPARENCY_REASONS.cannotProcess,
      text: 'The document cannot be processed.',
      advice: finding.message,
      line: finding.line,
    },
  ];
}

function conclude(exchange: Exchange, { id, objections }: TransparencyAnswer): void {
  const [first, ...rest] = objections;
  Object.assign(exchange.result, { messageId: id, acknowledgement: first ? 'rejected' : 'accepted' });
  if (!first) return;
  const more = rest.length > 0 ? ` The acknowledgement lists ${rest.length} more.` : '';
  const text = `Rejected. ${first.line ? `Line ${first.line}: ` : ''}${describe(first)}${more}`;
  exchange.conclude(exchange.result.outcome, text, first.line);
}

/** Takes a document from a login that acts for `tsos`. It is stored whole, or not at all. */
export async function submit(
  exchange: Exchange,
  tsos: readonly Party[],
  body: Buffer,
  charset?: string,
): Promise<TransparencyAnswer> {
  const { sandbox, facts } = exchange;
  const [xml, inspection] = await read(sandbox, body, charset);
  const { dataFlow, header, names, series } = inspection;
  const [documentId, revision, senderCode, role, period] = [
    'mRID',
    'revisionNumber',
    at.SENDER,
    at.SENDER_ROLE,
    names?.interval ?? '',
  ].map((name) => header && textOf(header, name));
  const sender = senderAmong(tsos, header);
  Object.assign(facts, { dataFlow, sender: sender?.id, senderCode, role, period, documentId });

  // Nothing waits from here on, so two revisions cannot pass each other.
  const respond = exchange.tryRules();
  const objections = judge(exchange, inspection, tsos);
  const answer = {
    id: newAcknowledgementId(),
    now: sandbox.clock.now(),
    to: sender ?? tsos[0],
    header,
    objections,
  };
  if (fails(respond) && !respond.processed) return answer;
  if (objections.length === 0 && sender && dataFlow && documentId && period) {
    const document = {
      id: answer.id,
      time: answer.now,
      sender: sender.id,
      dataFlow,
      documentId,
      revision: Number(revision),
      period,
    };
    storeDocument(sandbox.database, document, series, xml);
  }
  conclude(exchange, answer);
  return answer;
}
