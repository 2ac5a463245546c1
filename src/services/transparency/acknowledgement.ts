import { writeText } from '../../documents/model.js';
import type { Block, Fields } from '../../documents/model.js';
import { TSO } from '../../codes/codes.js';
import type { Party } from '../../market/entities.js';
import { parseUtc } from '../../time/iso.js';
import { codeIn } from '../../market/code-in.js';
import { ACKNOWLEDGEMENT } from './formats.js';
import * as at from './names.js';
import { MAX_OBJECTIONS, TRANSPARENCY_REASONS } from './review.js';
import type { Objection } from '../../documents/acknowledgement/objection.js';
import { textOf } from './table.js';
import { quote } from '../../text/suggest.js';

type ObjectionOnLine = Objection & { line?: number };

/** Version 7.0 has less room for an mRID than the documents that it answers. */
const MAX_ID_LENGTH = 35;
const TYPES = /^A(15|24|37|38|86)$/;

const cut = (text: string, length: number): string =>
  [...text.slice(0, 2 * length)].slice(0, length).join('');
const reason = (code: string, text: string): Fields => ({ code, text: cut(text, 512) });

/** Only what fits the schema is echoed, since the document may have been rejected for that very value. */
function received(header: Block): Fields {
  const fitting = (name: string, pattern: RegExp): string | undefined =>
    pattern.exec(textOf(header, name) ?? '')?.[0];
  const id = textOf(header, 'mRID') || undefined;
  const isLong = id && id.length > MAX_ID_LENGTH;
  const created = fitting('createdDateTime', /^.{10}T([01]\d|2[0-3]):\d\d:\d\dZ$/);
  return {
    'received_MarketDocument.mRID': isLong ? undefined : id,
    'received_MarketDocument.revisionNumber': fitting('revisionNumber', /^[1-9]\d{0,2}$/),
    'received_MarketDocument.type': fitting('type', TYPES),
    'received_MarketDocument.title': isLong ? cut(id, 150) : undefined,
    'received_MarketDocument.createdDateTime': created && parseUtc(created) ? created : undefined,
  };
}

function verdict(objections: readonly ObjectionOnLine[]): Fields {
  if (objections.length === 0)
    return { Reason: [reason(TRANSPARENCY_REASONS.accepted, 'Message fully accepted')] };
  const bySeries = new Map<string, Fields[]>([['', []]]);
  for (const { seriesId = '', reasonCode, text, line } of objections) {
    const named = seriesId.length > MAX_ID_LENGTH ? `Series ${quote(seriesId)}: ${text}` : text;
    const reasons = bySeries.get(seriesId) ?? [];
    bySeries.set(seriesId, [...reasons, reason(reasonCode, line ? `Line ${line}: ${named}` : named)]);
  }
  const [[, general], ...series] = bySeries;
  const isCut = objections.length >= MAX_OBJECTIONS;
  return {
    Rejected_TimeSeries: series.map(([id, Reason]) => ({ mRID: cut(id, MAX_ID_LENGTH), Reason })),
    Reason: [
      reason(TRANSPARENCY_REASONS.rejected, 'Message fully rejected'),
      ...general,
      ...(isCut
        ? [reason(TRANSPARENCY_REASONS.other, `Only the first ${MAX_OBJECTIONS} errors are listed.`)]
        : []),
    ],
  };
}

export interface TransparencyAnswer {
  id: string;
  now: number;
  to: Party;
  /** That of the document, if it could be read. */
  header?: Block;
  objections: readonly ObjectionOnLine[];
}

export function writeAcknowledgement({ id, now, to, header, objections }: TransparencyAnswer): string {
  const role = header && textOf(header, at.SENDER_ROLE);
  const addressing = ACKNOWLEDGEMENT.header({
    id,
    created: new Date(now),
    sender: at.PLATFORM,
    senderRole: at.AGGREGATOR,
    receiver: codeIn(to, 'A01') ?? to,
    receiverRole: role === at.MOL_RESPONSIBLE ? role : TSO,
  });
  const fields = { ...addressing, ...(header && received(header)), ...verdict(objections) };
  return `${writeText(ACKNOWLEDGEMENT, { header: fields, series: [] })}\n`;
}
