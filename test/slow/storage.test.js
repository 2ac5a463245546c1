import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from '#src/db/sqlite.js';
import t from 'tap';
import { post, uploadEnvelope } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { NOW, cli, control, folder, serve, start } from '../support/mock.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, repeat } from '../support/reports.js';
import { minute } from '../support/series.js';

t.test('what was answered MESSAGE_RECEIVED is there exactly once after SIGKILL', async (t) => {
  const args = ['--db', join(folder(t), 'esett.db'), '--now', NOW, '--quiet'];
  const first = Date.parse('2025-12-01T00:00Z');
  const intervalOf = (index) =>
    [index, index + 1].map((quarter) => minute(first + quarter * 900_000)).join('/');
  const envelopes = repeat(90).map((_, index) =>
    uploadEnvelope('brp1', biti({ interval: intervalOf(index), values: [index + 1] })),
  );
  const answered = new Set();

  for (const killAfter of [5, 30, 55]) {
    const mock = await serve(t, args);
    const queue = [...envelopes.keys()].filter((index) => !answered.has(index));
    const sender = async () => {
      for (let index; (index = queue.shift()) !== undefined;) {
        const { resultCode } = await post(mock.msgsUrl, envelopes[index]);
        if (resultCode === 'MESSAGE_RECEIVED') answered.add(index);
        if (answered.size >= killAfter) mock.child.kill('SIGKILL');
      }
    };
    await Promise.allSettled(repeat(4).map(sender));
    t.equal((await mock.ended).signal, 'SIGKILL');
  }

  const mock = await serve(t, args);
  for (const index of answered)
    t.equal((await post(mock.msgsUrl, envelopes[index])).resultCode, 'NOT_UNIQUE_MESSAGE');
  for (const index of envelopes.keys()) if (!answered.has(index)) await post(mock.msgsUrl, envelopes[index]);
  t.strictSame(
    await bilateral(mock, { TimeInterval: '2025-12-01T00:00Z/2025-12-02T00:00Z' }),
    envelopes.map((_, index) => (index + 1) * MWH),
  );
  const { body } = await control(mock, 'GET', '/mailbox/brp1?dataFlow=ACK');
  t.equal(body.filter(({ content }) => content.includes('ReasonCode v="A01"')).length, envelopes.length);
});

t.test('a newer, foreign or locked database is refused and left as it was', async (t) => {
  const path = folder(t, { 'notes.txt': 'Not a database, but long enough to have a header.\n'.repeat(9) });
  const file = (name) => join(path, name);
  await (await start(t, { db: file('newer.db') })).close();
  openSqlite(file('newer.db')).exec('PRAGMA user_version = 999').close();
  openSqlite(file('foreign.db')).exec('CREATE TABLE customers (name)').close();
  openSqlite(file('foreign-wal.db')).exec('PRAGMA journal_mode = WAL; CREATE TABLE customers (name)').close();
  await serve(t, ['--db', file('locked.db')]);
  writeFileSync(file('cut.db'), readFileSync(file('newer.db')).subarray(0, 5000));

  const contents = () => readdirSync(path).map((name) => [name, readFileSync(file(name)).toString('hex')]);
  const before = contents();
  const cases = {
    'newer.db': /a newer esett-mock wrote it, in format 999/,
    'foreign.db': /another program's/,
    'foreign-wal.db': /another program's/,
    'notes.txt': /not a database/,
    'locked.db': /locked/,
    'cut.db': /damaged/,
    '.': /a folder/,
    'no/such.db': /does not exist/,
  };
  for (const [name, words] of Object.entries(cases)) {
    const { code, stderr } = await cli(['--port', '0', '--db', file(name)]);
    t.strictSame([code, stderr.trim().split('\n').length], [1, 1], name);
    matches(t, stderr, containing(words));
  }
  t.strictSame(contents(), before);
});
