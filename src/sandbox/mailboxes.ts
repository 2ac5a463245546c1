import type { Channel } from '../market/channels.js';
import type { Database } from '../db/database.js';
import { formatSeconds } from '../time/iso.js';
import type { Clock } from '../time/clock.js';
import type { Delivery, DeliveryAttempt, Message } from './message.js';

export const MAX_MESSAGES_PER_PARTY = 1000;
export const MAX_MAILBOX_BYTES = 64 * 1024 * 1024;
/** Data packages have room of their own, for three files of the largest size. */
const MAX_PACKAGE_BYTES = 160 * 1024 * 1024;
const LARGE_BYTES = 32 * 1024;

export interface OutgoingMessage<Content = string> extends Pick<
  Message,
  'id' | 'party' | 'dataFlow' | 'fileName' | 'inReplyTo' | 'acknowledgement' | 'confirms' | 'package'
> {
  /** When it fell due, if that was before now. */
  time?: number;
  /** Text, or its UTF-8. */
  content: Content;
  channel?: Channel;
  delayMs?: number;
}

export interface MessageFilter {
  party?: string;
  id?: string;
  sequence?: number;
  inReplyTo?: string;
  confirms?: string;
  dataFlow?: string;
  package?: string;
  /** Only messages with a higher sequence. */
  after?: number;
  /** Only the newest this many. */
  limit?: number;
  /** False leaves `content` empty. */
  content?: boolean;
}

interface Row extends Omit<
  Message,
  'time' | 'inReplyTo' | 'acknowledgement' | 'confirms' | 'package' | 'delivery'
> {
  time: number;
  inReplyTo: string | null;
  acknowledgement: NonNullable<Message['acknowledgement']> | null;
  confirms: string | null;
  code: string | null;
  part: number;
  parts: number;
  channel: Channel | null;
  state: Delivery['state'];
  attempts: string;
}

interface Totals {
  count: number;
  bytes: number;
  /** The database's count of failures when these were right. A rollback takes messages away, or brings them back. */
  failures: number;
}

const CONDITIONS = {
  party: 'party = ?',
  id: 'id = ?',
  sequence: 'sequence = ?',
  inReplyTo: 'in_reply_to = ?',
  confirms: 'confirms = ?',
  dataFlow: 'data_flow = ?',
  package: 'code = ?',
  after: 'sequence > ?',
};

const PACKAGE_FILES = 'package_files JOIN outbound_messages ON sequence = message';
const NO_PACKAGE = 'sequence NOT IN (SELECT message FROM package_files)';

/** All that eSett has sent, by party. The oldest messages give way when a mailbox is full. */
export class Mailboxes {
  /** Whether any message has given way. */
  hasDropped = false;
  #totals: Totals | undefined;

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** Stores a message, in the caller's transaction. Emit the sandbox's `mail` event once that has committed. */
  post(message: OutgoingMessage<string | Buffer>): void {
    const { id, party, dataFlow, fileName, inReplyTo, content, channel, delayMs = 0 } = message;
    const { database } = this;
    const totals = this.totals();
    const row = [
      id,
      message.time ?? this.clock.now() + delayMs,
      delayMs > 0 ? Date.now() + delayMs : null,
      party,
      dataFlow,
      fileName,
      inReplyTo,
      message.acknowledgement,
      message.confirms,
    ];
    // SQLite has the text as bytes, so it knows the size without another pass over it.
    const { lastInsertRowid } = database.run(
      'INSERT INTO outbound_messages VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, octet_length(@content), CAST(@content AS TEXT), ?, ?)',
      ...row,
      { content },
    );
    const stored = 'SELECT size FROM outbound_messages WHERE sequence = ?';
    totals.count++;
    totals.bytes += database.get<{ size: number }>(stored, lastInsertRowid)?.size ?? 0;
    if (channel)
      database.run("INSERT INTO deliveries VALUES (?, ?, 'pending', 0, '[]')", lastInsertRowid, channel);
    if (message.package) {
      const { code, part, parts } = message.package;
      database.run('INSERT INTO package_files VALUES (?, ?, ?, ?)', lastInsertRowid, code, part, parts);
    }

    const overflow =
      'SELECT sequence FROM outbound_messages WHERE party = ? ORDER BY sequence DESC LIMIT 1 OFFSET ?';
    this.#evict(overflow, party, MAX_MESSAGES_PER_PARTY);
    if (totals.bytes > MAX_MAILBOX_BYTES) this.#makeRoom(Number(lastInsertRowid));
  }

  /** Whether this file of a package would push out another that is on its way to a party's server. */
  wouldDropUndelivered({ content }: OutgoingMessage): boolean {
    // A queue keeps its messages for as long as nobody takes them, so they cannot be waited for.
    const oldestPending = `SELECT min(message) FROM deliveries JOIN package_files USING (message)
      WHERE state = 'pending' AND channel <> 'amqp'`;
    const kept = this.#packageBytes(`sequence >= (${oldestPending})`);
    return kept > 0 && kept + Buffer.byteLength(content) > MAX_PACKAGE_BYTES;
  }

  /** Drops messages until all take at most `bytes`. */
  shrinkTo(bytes: number): void {
    this.#shrink(bytes, Infinity, 'TRUE');
  }

  #packageBytes(condition = 'TRUE'): number {
    const sql = `SELECT total(size) AS bytes FROM ${PACKAGE_FILES} WHERE ${condition}`;
    return this.database.get<{ bytes: number }>(sql)?.bytes ?? 0;
  }

  /** Packages push out only packages, and other messages only each other. */
  #makeRoom(newest: number): void {
    const oldestPackage = 'SELECT min(message) FROM package_files WHERE message < ?';
    while (this.#packageBytes() > MAX_PACKAGE_BYTES && this.#evict(oldestPackage, newest));
    this.#shrink(MAX_MAILBOX_BYTES + this.#packageBytes(), newest, NO_PACKAGE);
  }

  #shrink(bytes: number, before: number, condition: string): void {
    // Large messages go first, so that the confirmations of a large upload do not push out its acknowledgement.
    const oldest = `SELECT min(sequence) FROM outbound_messages WHERE sequence < ? AND size > ? AND ${condition}`;
    for (const least of [LARGE_BYTES, 0]) {
      while (this.totals().bytes > bytes && this.#evict(oldest, before, least));
    }
  }

  /** Of all mailboxes together. */
  totals(): Totals {
    const { failures } = this.database;
    if (this.#totals?.failures !== failures) {
      const sql = 'SELECT count(*) AS count, total(size) AS bytes FROM outbound_messages';
      this.#totals = { count: 0, bytes: 0, ...this.database.get<Totals>(sql), failures };
    }
    return this.#totals;
  }

  /** The size of a party's largest message. */
  largestBytes(party: string): number {
    const sql = 'SELECT max(size) AS bytes FROM outbound_messages WHERE party = ?';
    return this.database.get<{ bytes: number | null }>(sql, party)?.bytes ?? 0;
  }

  list(filter: MessageFilter): Message[] {
    const keys = (Object.keys(CONDITIONS) as (keyof typeof CONDITIONS)[]).filter(
      (key) => filter[key] !== undefined,
    );
    const sql = `
      SELECT id, sequence, party, data_flow AS dataFlow, file_name AS fileName, time, in_reply_to AS inReplyTo,
        ${filter.content === false ? "'' AS" : ''} content, acknowledgement, confirms, code, part, parts, channel, state, attempts
      FROM outbound_messages LEFT JOIN deliveries ON deliveries.message = sequence
        LEFT JOIN package_files ON package_files.message = sequence
      WHERE ${['held_until IS NULL', ...keys.map((key) => CONDITIONS[key])].join(' AND ')}
      ORDER BY sequence DESC LIMIT ?`;
    const rows = this.database.all<Row>(sql, ...keys.map((key) => filter[key]), filter.limit ?? -1);
    return rows
      .reverse()
      .map(
        ({
          time,
          inReplyTo,
          acknowledgement,
          confirms,
          code,
          part,
          parts,
          channel,
          state,
          attempts,
          ...message
        }) => ({
          ...message,
          time: formatSeconds(time),
          inReplyTo: inReplyTo ?? undefined,
          ...(acknowledgement && { acknowledgement }),
          ...(confirms !== null && { confirms }),
          ...(code !== null && { package: { code, part, parts } }),
          delivery: channel
            ? { channel, state, attempts: JSON.parse(attempts) as DeliveryAttempt[] }
            : undefined,
        }),
      );
  }

  /** Lets out the late messages whose time has come. Returns whether there were any. */
  release(): boolean {
    const sql = `SELECT sequence FROM outbound_messages WHERE held_until IS NOT NULL AND (time <= ? OR held_until <= ?) ORDER BY sequence`;
    const due = this.database.all<{ sequence: number }>(sql, this.clock.now(), Date.now());
    for (const { sequence } of due) {
      // A new sequence, so that a reader who asks for what came after the last one sees it.
      const next = this.database.get<{ seq: number }>(
        "UPDATE sqlite_sequence SET seq = seq + 1 WHERE name = 'outbound_messages' RETURNING seq",
      );
      this.database.run(
        'UPDATE outbound_messages SET held_until = NULL, sequence = ? WHERE sequence = ?',
        next?.seq,
        sequence,
      );
    }
    return due.length > 0;
  }

  /** Real milliseconds until the next late message is due. */
  nextRelease(): number {
    const sql =
      'SELECT min(min(time - ?, held_until - ?)) AS wait FROM outbound_messages WHERE held_until IS NOT NULL';
    return this.database.get<{ wait: number | null }>(sql, this.clock.now(), Date.now())?.wait ?? Infinity;
  }

  #evict(select: string, ...values: unknown[]): boolean {
    const totals = this.totals();
    const gone = this.database.get<{ size: number }>(
      `DELETE FROM outbound_messages WHERE sequence = (${select}) RETURNING size`,
      ...values,
    );
    if (!gone) return false;
    totals.count--;
    totals.bytes -= gone.size;
    this.hasDropped = true;
    return true;
  }
}
