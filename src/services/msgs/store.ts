import type { ExchangeChannel } from '../../journal/entry.js';
import type { Database } from '../../db/database.js';
import type { ResultCode } from './index.js';
import { formatSeconds } from '../../time/iso.js';

/** Every received id is kept, to refuse it again. Refused messages and contents are kept only for a while. */
export const MAX_REFUSED_MESSAGES = 1000;
export const MAX_KEPT_CONTENTS = 200;

/** A message that reached the Messaging Service. */
export interface InboundMessage {
  id: string;
  time: string;
  channel: ExchangeChannel;
  /** Who gets the acknowledgement. */
  party?: string;
  /** Whose document ids these are. */
  sender?: string;
  dataFlow?: string;
  documentId?: string;
  documentVersion?: number;
  resultCode: ResultCode;
  accepted: boolean;
  explanation?: string;
  /** The start of the document, for the latest messages. */
  content?: string;
}

const COLUMNS = `id, time, channel, party, sender, data_flow AS dataFlow, document_id AS documentId,
  document_version AS documentVersion, result_code AS resultCode, accepted, explanation`;
const RECEIVED = "sender = ? AND document_id = ? AND result_code = 'MESSAGE_RECEIVED'";

function messageOf(row: Record<string, unknown>): InboundMessage {
  const given = Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));
  return { ...given, time: formatSeconds(Number(row.time)), accepted: row.accepted === 1 } as InboundMessage;
}

export function storeMessage(database: Database, message: Omit<InboundMessage, 'time'>, time: number): void {
  const {
    id,
    channel,
    party,
    sender,
    dataFlow,
    documentId,
    documentVersion,
    resultCode,
    accepted,
    explanation,
    content = '',
  } = message;
  const row = [
    id,
    time,
    channel,
    party,
    sender,
    dataFlow,
    documentId,
    documentVersion,
    resultCode,
    Number(accepted),
    explanation,
    content,
  ];
  const { lastInsertRowid } = database.run(
    'INSERT INTO inbound_messages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
    ...row,
  );
  database.run(
    "UPDATE inbound_messages SET content = '' WHERE rowid = ?",
    Number(lastInsertRowid) - MAX_KEPT_CONTENTS,
  );
  database.run(
    "DELETE FROM inbound_messages WHERE rowid = ? AND result_code <> 'MESSAGE_RECEIVED'",
    Number(lastInsertRowid) - MAX_REFUSED_MESSAGES,
  );
}

/** How an earlier message with this id and version was answered, if there was one. */
export function earlierVerdict(
  database: Database,
  sender: string,
  documentId: string,
  version: number,
): 'accepted' | 'rejected' | undefined {
  const sql = `SELECT accepted FROM inbound_messages WHERE ${RECEIVED} AND document_version = ?`;
  const row = database.get<{ accepted: number }>(sql, sender, documentId, version);
  return row && (row.accepted ? 'accepted' : 'rejected');
}

export function lastAcceptedVersion(database: Database, sender: string, documentId: string): number {
  const sql = `SELECT max(document_version) AS version FROM inbound_messages WHERE ${RECEIVED} AND accepted`;
  return database.get<{ version: number | null }>(sql, sender, documentId)?.version ?? 0;
}

function find(database: Database, columns: string, id: string): InboundMessage | undefined {
  const row = database.get<Record<string, unknown>>(
    `SELECT ${columns} FROM inbound_messages WHERE id = ?`,
    id,
  );
  return row && messageOf(row);
}

export const findMessage = (database: Database, id: string): InboundMessage | undefined =>
  find(database, `${COLUMNS}, content`, id);

/** Without the content, which can be long. */
export const findSummary = (database: Database, id: string): InboundMessage | undefined =>
  find(database, COLUMNS, id);

/** The newest first, without their contents. `search` is part of a message id or of a document id. */
export function searchMessages(database: Database, search: string, limit: number): InboundMessage[] {
  const sql = `SELECT ${COLUMNS} FROM inbound_messages WHERE instr(id, ?) OR instr(document_id, ?) ORDER BY rowid DESC LIMIT ?`;
  return database.all<Record<string, unknown>>(sql, search, search, limit).map(messageOf);
}
