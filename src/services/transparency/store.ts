import { redactPasswords } from '../../text/redact.js';
import type { Database } from '../../db/database.js';
import { formatSeconds } from '../../time/iso.js';
import type { SeriesSummary } from './summary.js';

/** After this much of newer documents, one loses its XML. It stays in the list, and counts as a revision. */
export const MAX_KEPT_BYTES = 128 * 1024 * 1024;

/** A revision that the platform accepted. */
export interface AcceptedDocument {
  /** The mRID of its acknowledgement. */
  id: string;
  time: string;
  sender: string;
  dataFlow: string;
  documentId: string;
  revision: number;
  period: string;
}

export type DocumentFilter = Partial<Pick<AcceptedDocument, 'sender' | 'dataFlow' | 'documentId'>>;

export interface Revision extends Pick<AcceptedDocument, 'dataFlow' | 'revision'> {
  series: SeriesSummary[];
}

export function latestRevision(database: Database, sender: string, documentId: string): Revision | undefined {
  const row = database.get<Omit<Revision, 'series'> & { series: string }>(
    `SELECT data_flow AS dataFlow, revision, series FROM transparency_documents
     WHERE sender = ? AND document_id = ? ORDER BY revision DESC LIMIT 1`,
    sender,
    documentId,
  );
  return row && { ...row, series: JSON.parse(row.series) as SeriesSummary[] };
}

export function storeDocument(
  database: Database,
  document: Omit<AcceptedDocument, 'time'> & { time: number },
  series: SeriesSummary[],
  xml: string,
): void {
  // It is read back as UTF-8, whatever it came in.
  const content = redactPasswords(xml).replace(
    /^(<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8["'])[^"']*/i,
    '$1utf-8',
  );
  database.transaction(() => {
    const last = database.get<{ bytes: number }>(
      'SELECT bytes_so_far AS bytes FROM transparency_documents ORDER BY sequence DESC LIMIT 1',
    );
    const bytes = (last?.bytes ?? 0) + Buffer.byteLength(content);
    database.run(
      'UPDATE transparency_documents SET series = NULL WHERE sender = ? AND document_id = ? AND series IS NOT NULL',
      document.sender,
      document.documentId,
    );
    database.run(
      `INSERT INTO transparency_documents VALUES
       (NULL, @id, @time, @sender, @dataFlow, @documentId, @revision, @period, @bytes, @series, @content)`,
      { ...document, bytes, series: JSON.stringify(series), content },
    );
    database.run(
      'UPDATE transparency_documents SET content = NULL WHERE content IS NOT NULL AND bytes_so_far <= ?',
      bytes - MAX_KEPT_BYTES,
    );
  });
}

export function listDocuments(database: Database, filter: DocumentFilter): AcceptedDocument[] {
  const rows = database.all<Omit<AcceptedDocument, 'time'> & { time: number }>(
    `SELECT id, time, sender, data_flow AS dataFlow, document_id AS documentId, revision, period
     FROM transparency_documents
     WHERE sender = coalesce(?, sender) AND data_flow = coalesce(?, data_flow)
       AND document_id = coalesce(?, document_id)
     ORDER BY sequence`,
    filter.sender,
    filter.dataFlow,
    filter.documentId,
  );
  return rows.map((row) => ({ ...row, time: formatSeconds(row.time) }));
}

/** Undefined for an unknown id, and null for a document that is no longer kept. */
export function contentOf(database: Database, id: string): string | null | undefined {
  return database.get<{ content: string | null }>(
    'SELECT content FROM transparency_documents WHERE id = ?',
    id,
  )?.content;
}
