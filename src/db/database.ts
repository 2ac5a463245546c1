import { readFileSync, readdirSync } from 'node:fs';
import type Sqlite from 'better-sqlite3';
import { assetPath } from '../input/assets.js';
import { InputError, messageOf } from '../input/input-error.js';
import { openSqlite } from './sqlite.js';
import { blameDisk } from './storage-error.js';

/** "eSmk", in the file's header. It tells our databases from other programs'. */
const APPLICATION_ID = 0x65536d6b;
/** How much a database in memory may take beyond its data, as a cache and again as room to grow. */
const SPARE_BYTES = 256 * 1024;

/** A connection that prepares each statement once. Values are always bound, never pasted. */
export class Database {
  /** How many statements and transactions have failed. Whoever keeps a count of rows must then count again. */
  failures = 0;
  /** Called when something may have been written. */
  onChange: (() => void) | undefined;
  #peakBytes = 0;
  readonly #statements = new Map<string, Sqlite.Statement>();

  constructor(private connection: Sqlite.Database) {}

  get isOpen(): boolean {
    return this.connection.open;
  }

  get isInMemory(): boolean {
    return this.connection.memory;
  }

  get bytes(): number {
    const sql = 'SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size';
    return this.get<{ bytes: number }>(sql)?.bytes ?? 0;
  }

  run(sql: string, ...values: unknown[]): Sqlite.RunResult {
    this.onChange?.();
    return this.#attempt(() => this.#prepare(sql).run(...values));
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.#attempt(() => this.#prepare(sql).get(...values) as Row | undefined);
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.#attempt(() => this.#prepare(sql).all(...values) as Row[]);
  }

  transaction<T>(work: () => T): T {
    return this.#attempt(this.connection.transaction(work));
  }

  serialize(): Buffer {
    return this.connection.serialize();
  }

  /** A database in memory never gives any back, so one that has shrunk is replaced by a copy. Not for use in a transaction. */
  releaseMemory(): void {
    const { bytes } = this;
    this.#peakBytes = Math.max(this.#peakBytes, bytes);
    if (!this.isInMemory || this.#peakBytes < 1.25 * bytes + SPARE_BYTES) return;
    const copy = connectInMemory(this.serialize());
    this.connection.close();
    this.connection = copy;
    this.#statements.clear();
    this.#peakBytes = bytes;
  }

  close(): void {
    this.connection.close();
  }

  #attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.failures++;
      throw blameDisk(error, this.connection.name);
    }
  }

  #prepare(sql: string): Sqlite.Statement {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.connection.prepare(sql)));
    return statement;
  }
}

function migrate(connection: Sqlite.Database): void {
  const folder = assetPath('dist', 'migrations');
  const migrations = readdirSync(folder).sort();
  const version = connection.pragma('user_version', { simple: true }) as number;
  const isOurs = connection.pragma('application_id', { simple: true }) === APPLICATION_ID;
  if (!isOurs && (version !== 0 || connection.prepare('SELECT 1 FROM sqlite_schema').get())) {
    throw new Error("it is another program's database. Name a new file, or one that esett-mock made");
  }
  if (version > migrations.length) {
    throw new Error(
      `a newer esett-mock wrote it, in format ${version}. This one reads up to format ${migrations.length}`,
    );
  }
  for (const name of migrations.slice(version)) connection.exec(readFileSync(`${folder}/${name}`, 'utf8'));
  if (version < migrations.length) {
    connection.pragma(`application_id = ${APPLICATION_ID}`);
    connection.pragma(`user_version = ${migrations.length}`);
  }
}

const connect = (source: string | Buffer): Sqlite.Database => openSqlite(source, { timeout: 0 });

function connectInMemory(image?: Buffer): Sqlite.Database {
  const connection = connect(image ?? ':memory:');
  // The default cache would hold up to 16 MB of each sandbox a second time.
  connection.pragma(`cache_size = -${SPARE_BYTES / 1024}`);
  if (image) return connection;
  // With this, the database shrinks when rows are deleted. Its copies inherit it.
  connection.pragma('auto_vacuum = FULL');
  migrate(connection);
  return connection;
}

/** A database in memory: a copy of `template`, or a new one. */
export function memoryDatabase(template?: Buffer): Database {
  return new Database(connectInMemory(template));
}

const CAUSES: Record<string, string> = {
  SQLITE_BUSY: 'it is locked, probably by another esett-mock. Stop that one, or name another file',
  SQLITE_NOTADB: 'it is not a database. Name a new file, or one that esett-mock made',
  SQLITE_CORRUPT: 'it is damaged or cut short. Restore it from a copy, or name a new file',
  SQLITE_CANTOPEN: 'it cannot be opened or created',
  SQLITE_READONLY: 'it is read-only, or its folder is',
  SQLITE_FULL: 'the disk is full',
  SQLITE_IOERR: 'the disk refused it, and may be full or read-only',
};

/** Opens or creates a file, and holds it until close. A file that is refused stays as it was. */
export function fileDatabase(file: string): Database {
  let connection: Sqlite.Database | undefined;
  try {
    const opened = (connection = connect(file));
    opened.pragma('locking_mode = EXCLUSIVE');
    opened.pragma('synchronous = FULL');
    opened.transaction(() => migrate(opened)).exclusive();
    return new Database(opened);
  } catch (error) {
    connection?.close();
    if (error instanceof InputError) throw error;
    // An extended code, such as SQLITE_IOERR_WRITE, has the cause of its primary one.
    const code = /^SQLITE_[A-Z]+/.exec((error as { code?: string }).code ?? '')?.[0];
    const cause = CAUSES[code ?? ''] ?? messageOf(error);
    throw new InputError({ file, message: `cannot be used as the database: ${cause}` });
  }
}
