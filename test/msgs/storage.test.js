import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from '#src/db/sqlite.js';
import t from 'tap';
import { exampleDocument, post, upload, uploadEnvelope } from '../support/client.js';
import { NOW, TOMORROW, cli, control, folder, serve, start } from '../support/mock.js';
import { eventually, partyServer } from '../support/party-server.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, reci, repeat } from '../support/reports.js';
import { minute } from '../support/series.js';

t.test('the market, reports, messages and what is pending survive a restart', async (t) => {
  let isUp = false;
  const party = await partyServer(t, (response) => response.writeHead(isUp ? 200 : 503).end());
  const db = join(folder(t), 'esett.db');
  const first = await start(t, {
    db,
    seed: 7,
    market: { extends: 'default', parties: { dso1: { name: 'Kept', channels: party.channels } } },
  });
  const document = biti();
  const structure = await exampleDocument(first, 'CONI');
  await upload(first, 'brp1', document);
  await upload(first, 'dso1', structure);
  const generated = await bilateral(first, { TimeInterval: '2025-01-01T00:00Z/2025-01-02T00:00Z' });
  const mailbox = await first.mailbox('brp1');
  await party.called(1);
  await first.close();

  isUp = true;
  const second = await start(t, { db });
  t.strictSame(await bilateral(second), repeat(96, 5 * MWH));
  t.strictSame(
    await bilateral(second, { TimeInterval: '2025-01-01T00:00Z/2025-01-02T00:00Z' }),
    generated,
    'the seed is kept',
  );
  t.strictSame(await second.mailbox('brp1'), mailbox);
  t.match(
    (await control(second, 'GET', '/parties')).body.find(({ id }) => id === 'dso1'),
    { name: 'Kept' },
  );
  await eventually(async () => (await second.mailbox('dso1'))[0].delivery.state === 'delivered');
  t.equal((await upload(second, 'brp1', document)).resultCode, 'NOT_UNIQUE_MESSAGE');
  t.strictSame(
    (await upload(second, 'dso1', reci({ mga: 'fi-south', type: 'A72', interval: TOMORROW }))).reasons,
    ['A01'],
  );
  await second.clock.advance('P2D');
  t.equal(
    (await second.mailbox('brp2', { dataFlow: 'BICO' })).length,
    2,
    'the final confirmation was still due',
  );

  t.strictNotSame(await bilateral(await second.sandbox()), repeat(96, 5 * MWH), 'a sandbox starts empty');
  await upload(second, 'brp1', biti({ interval: '2025-12-01T10:00Z/2025-12-01T10:15Z', values: [1] }));
  await second.reset();
  t.strictSame(
    await second.mailbox('brp1'),
    mailbox,
    'a reset goes back to this start, and keeps what earlier runs stored',
  );
  t.strictSame(await bilateral(second), repeat(96, 5 * MWH));
  await second.close();
  await t.rejects(start(t, { db, seed: 8 }), /was made with --seed 7/);
});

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
    t.match(stderr, words);
  }
  t.strictSame(contents(), before);
});

t.test('an entry that is removed and added again comes back without its old keys', async (t) => {
  const db = join(folder(t), 'esett.db');
  const user = { parties: ['brp1'], password: 'Passw0rd!' };
  const market = { extends: 'default', users: { guest: { ...user, externalInterface: 'none' } } };
  const first = await start(t, { db, market });
  for (const guest of [null, user])
    t.ok((await control(first, 'PATCH', '/market', { users: { guest } })).status < 300);
  await first.close();
  const { body } = await control(await start(t, { db }), 'GET', '/users');
  t.match(
    body.find(({ id }) => id === 'guest'),
    { externalInterface: 'read-write' },
  );
});
