// SIGKILL at seeded moments, during uploads and migrations. KILLS says how often, and FUZZ_SEED picks other moments.
import { createHash } from 'node:crypto';
import {
  closeSync,
  copyFileSync,
  existsSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  watch,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileDatabase } from '#src/db/database.js';
import { openSqlite } from '#src/db/sqlite.js';
import fc from 'fast-check';
import t from 'tap';
import { fixture } from '../compatibility/fixture.js';
import { post, uploadEnvelope } from '../support/client.js';
import { BIN, NOW, folder, launch, serve } from '../support/mock.js';
import { MWH } from '../support/readings.js';
import { biti, repeat } from '../support/reports.js';
import { minute } from '../support/series.js';

const KILLS_EACH = Math.ceil(Number(process.env.KILLS ?? 8) / 2);
/** On a busy machine a kill may come late. These are added until one has landed inside a transaction. */
const SPARE_KILLS = 40;
const KILLS_A_FILE = 20;
const DAY_MS = 86_400_000;
const DAYS = 10;

const FLAGS = ['--now', NOW, '--quiet'];
const journalOf = (db) => `${db}-journal`;
const remove = (db) => [db, journalOf(db)].forEach((file) => rmSync(file, { force: true }));

/**
 * A transaction writes to the journal as it starts, and to the file as it commits. Kills follow each in turn,
 * after a delay from 0.01 ms up, with as many of each order of magnitude.
 */
function momentsFor(db) {
  const seed = Number(process.env.FUZZ_SEED ?? 1);
  return fc
    .sample(fc.noBias(fc.nat(1000)), { seed, numRuns: KILLS_EACH + SPARE_KILLS })
    .map((step, index) => {
      const [file, longest] = index % 2 ? [db, 3] : [journalOf(db), 50];
      return { file, ms: 0.01 * (longest / 0.01) ** (step / 1000) };
    });
}

/** SQLite fills the header of its journal as a transaction first writes, and clears it to commit. */
function isInTransaction(db) {
  if (!existsSync(journalOf(db))) return false;
  const header = Buffer.alloc(28);
  const handle = openSync(journalOf(db));
  readSync(handle, header);
  closeSync(handle);
  return header.some(Boolean);
}

/** Kills the program `ms` after it next writes to `file`. */
async function killAfterWrite({ child, ended }, { file, ms }) {
  const watcher = watch(dirname(file), (event, name) => {
    if (event !== 'change' || name !== basename(file)) return;
    watcher.close();
    // A timer cannot wait less than a millisecond.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    child.kill('SIGKILL');
  });
  const { signal, stderr } = await ended;
  watcher.close();
  if (signal !== 'SIGKILL' || stderr) throw new Error(`The mock failed by itself: ${stderr}`);
}

/** Reads a copy, which leaves the recovery of the file itself to the mock. `wasTorn` if SQLite had to undo writes in it. */
function examine(t, db, read) {
  const copy = `${db}.copy`;
  copyFileSync(db, copy);
  if (existsSync(journalOf(db))) copyFileSync(journalOf(db), journalOf(copy));
  const connection = openSqlite(copy);
  try {
    t.equal(connection.pragma('integrity_check', { simple: true }), 'ok');
    return { found: read(connection), wasTorn: !readFileSync(db).equals(readFileSync(copy)) };
  } finally {
    connection.close();
    remove(copy);
  }
}

/** Upload n reports 4n MWh an hour, for ten UTC days of its own. */
const firstDayOf = (n) => Date.parse('2025-12-01') / DAY_MS + n * (DAYS + 2);
const envelopeOf = (n) =>
  uploadEnvelope(
    'brp1',
    biti({
      header: { DocumentIdentification: `upload-${n}` },
      interval: [0, DAYS].map((days) => minute((firstDayOf(n) + days) * DAY_MS)).join('/'),
      resolution: 'PT1H',
      values: repeat(24 * DAYS, 4 * n),
    }),
  );

/** What uploads 1 to `count` leave. Ten UTC days touch eleven delivery days. */
function wholeUploads(count) {
  const numbers = repeat(count).map((_, index) => index + 1);
  return {
    messages: numbers.map((n) => ({ id: `upload-${n}`, acknowledgements: 1, daysToConfirm: DAYS + 1 })),
    days: numbers.flatMap((n) => repeat(DAYS).map((_, index) => [firstDayOf(n) + index, n * MWH])),
    acknowledgements: count,
    daysToConfirm: count * (DAYS + 1),
  };
}

function storedUploads(connection) {
  const all = (sql) => connection.prepare(sql).all();
  const acknowledgements = "SELECT count(*) FROM outbound_messages WHERE acknowledgement = 'accepted'";
  const daysToConfirm = 'SELECT count(*) FROM open_confirmations WHERE final = 1';
  return {
    messages: all(`
      SELECT document_id AS id, (${acknowledgements} AND in_reply_to = message.id) AS acknowledgements,
        (${daysToConfirm} AND cause = message.id) AS daysToConfirm
      FROM inbound_messages AS message ORDER BY rowid`),
    days: all('SELECT day, quantities FROM reported_values ORDER BY day').map(({ day, quantities }) => [
      day,
      ...new Set(new Float64Array(Uint8Array.from(quantities).buffer)),
    ]),
    ...all(`SELECT (${acknowledgements}) AS acknowledgements, (${daysToConfirm}) AS daysToConfirm`)[0],
  };
}

t.setTimeout(120_000 + KILLS_EACH * 20_000);

t.test('a kill during uploads loses none that was answered, and leaves no half of one', async (t) => {
  const db = join(folder(t), 'esett.db');
  const kills = { all: 0, storing: 0, storedButUnanswered: 0, tornFile: 0 };
  let stored = 0;

  for (const moment of momentsFor(db)) {
    if (kills.all >= KILLS_EACH && kills.storing > 0) break;
    const mock = await serve(t, ['--db', db, ...FLAGS]);
    let answered = stored;
    const upload = async () => {
      const answer = await post(mock.msgsUrl, envelopeOf(answered + 1)).catch(() => undefined);
      if (answer && answer.resultCode !== 'MESSAGE_RECEIVED') throw new Error(answer.explanation);
      if (answer) answered++;
      return answer !== undefined;
    };
    t.ok(await upload(), 'the file opens and takes an upload');
    const killed = killAfterWrite(mock, moment);
    while (await upload());
    await killed;

    const { found, wasTorn } = examine(t, db, storedUploads);
    stored = found.messages.length;
    t.ok(stored === answered || stored === answered + 1, `${answered} were answered, and ${stored} stored`);
    t.strictSame(found, wholeUploads(stored));
    kills.all++;
    if (stored > answered) kills.storedButUnanswered++;
    else if (isInTransaction(db)) kills.storing++;
    if (wasTorn) kills.tornFile++;

    if (kills.all % KILLS_A_FILE === 0) {
      fileDatabase(db).close();
      remove(db);
      stored = 0;
    }
  }
  t.comment(`Kills during uploads: ${JSON.stringify(kills)}`);
  t.ok(kills.storing > 0, 'kills landed inside the transaction of an upload');
});

/** The format, and a digest of the schema and of each table. A mock that gets as far as starting writes `properties`. */
function contentsOf(connection) {
  const all = (sql) => connection.prepare(sql).raw().all();
  const tables = all("SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'properties'").flat();
  const digest = (table) =>
    createHash('sha1')
      .update(JSON.stringify(all(`SELECT * FROM ${table}`)))
      .digest('hex');
  return {
    format: connection.pragma('user_version', { simple: true }),
    ...Object.fromEntries(['sqlite_schema', ...tables].map((table) => [table, digest(table)])),
  };
}

t.test(
  'a kill during a migration leaves the old format or the new, and the next start ends it',
  async (t) => {
    const [original, db] = [join(folder(t), 'format-1.db'), join(folder(t), 'esett.db')];
    copyFileSync(fixture('format-1.db'), original);
    // More answers give the migration more to rewrite.
    openSqlite(original)
      .exec(
        `WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < 500)
      INSERT INTO outbound_messages
      SELECT NULL, id || n, time, held_until, party, data_flow, file_name, in_reply_to, size, content
      FROM copies, (SELECT * FROM outbound_messages WHERE data_flow = 'ACK' LIMIT 1)`,
      )
      .close();
    const before = examine(t, original, contentsOf).found;
    const reopened = () => (fileDatabase(db).close(), examine(t, db, contentsOf).found);
    copyFileSync(original, db);
    const after = reopened();
    t.ok(before.format === 1 && after.format > 1 && after.outbound_messages !== before.outbound_messages);

    const kills = { all: 0, migrating: 0, tornFile: 0 };
    for (const moment of momentsFor(db)) {
      if (kills.all >= KILLS_EACH && kills.migrating > 0) break;
      remove(db);
      copyFileSync(original, db);
      const mock = launch(process.execPath, [BIN, 'serve', '--port', '0', '--db', db, ...FLAGS]);
      t.teardown(() => mock.child.kill('SIGKILL'));
      await killAfterWrite(mock, moment);

      const { found, wasTorn } = examine(t, db, contentsOf);
      t.strictSame(found, found.format === 1 ? before : after);
      kills.all++;
      if (found.format === 1 && isInTransaction(db)) kills.migrating++;
      if (wasTorn) kills.tornFile++;
      t.strictSame(reopened(), after);
    }
    t.comment(`Kills during migrations: ${JSON.stringify(kills)}`);
    t.ok(kills.migrating > 0, 'kills landed inside the migration');
  },
);
