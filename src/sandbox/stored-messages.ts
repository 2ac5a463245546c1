import type { Sandbox } from './sandbox.js';

// What a sandbox's database keeps only while there is room. Reported values and received ids are never dropped.

/** What a row and its index entries take, beside its long texts. */
const ROW_BYTES = 400;

/** Dropping a batch spares the next requests the work. */
const BATCH_SHARE = 1 / 16;

interface Kind {
  bytes(sandbox: Sandbox): number;
  /** Drops the oldest, about `share` of its bytes. */
  drop(sandbox: Sandbox, share: number): void;
}

/** The `rows` of `table`, each of `size` bytes, which `statement` deletes or empties. */
function rowsOf(table: string, rows: string, size: string, statement: string, order = 'rowid'): Kind {
  const from = `FROM ${table} WHERE ${rows}`;
  return {
    bytes: ({ database }) =>
      database.get<{ bytes: number }>(`SELECT total(${size}) AS bytes ${from}`)?.bytes ?? 0,
    drop(sandbox, share) {
      const sql = `SELECT rowid AS id, ${size} AS bytes ${from} ORDER BY ${order}`;
      let wanted = share * this.bytes(sandbox);
      for (const { id, bytes } of sandbox.database.all<{ id: number; bytes: number }>(sql)) {
        sandbox.database.run(`${statement} WHERE rowid = ?`, id);
        if ((wanted -= bytes) <= 0) break;
      }
    },
  };
}

/** No older inbound message is a refusal or has its content, so the search can start here. */
const RECENT = 'rowid > (SELECT max(rowid) FROM inbound_messages) - 1000';

const KINDS: Kind[] = [
  {
    bytes: ({ mailboxes }) => mailboxes.totals().bytes + ROW_BYTES * mailboxes.totals().count,
    drop: ({ mailboxes }, share) => mailboxes.shrinkTo((1 - share) * mailboxes.totals().bytes),
  },
  rowsOf(
    'inbound_messages',
    `${RECENT} AND octet_length(content) > 0`,
    'octet_length(content)',
    "UPDATE inbound_messages SET content = ''",
  ),
  rowsOf(
    'inbound_messages',
    `${RECENT} AND result_code <> 'MESSAGE_RECEIVED'`,
    `${ROW_BYTES} + coalesce(octet_length(explanation), 0)`,
    'DELETE FROM inbound_messages',
  ),
  rowsOf(
    'transparency_documents',
    'content IS NOT NULL',
    'octet_length(content)',
    'UPDATE transparency_documents SET content = NULL',
    'bytes_so_far',
  ),
];

export const storedMessageBytes = (sandbox: Sandbox): number =>
  KINDS.reduce((sum, kind) => sum + kind.bytes(sandbox), 0);

/** Drops the oldest of the kind that takes most room. */
export function dropStoredMessages(sandbox: Sandbox): void {
  const sizes = KINDS.map((kind) => kind.bytes(sandbox));
  const largest = KINDS[sizes.indexOf(Math.max(...sizes))];
  sandbox.database.transaction(() => largest.drop(sandbox, BATCH_SHARE));
}
