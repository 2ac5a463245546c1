// The mock's own failures. A trigger in the database stands in for a bug: it throws where nothing expects it.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from '#src/db/sqlite.js';
import t from 'tap';
import { interchange } from '../channels/interchange.js';
import { amqpTo, entriesOf, mailOf, sftpTo, smtpTo, startWith, until } from '../channels/support.js';
import { poll } from '../neighbours/elhub-client.js';
import { documentOf, submit } from '../neighbours/transparency-client.js';
import { upload, uploadEnvelope } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, cli, control, folder, start } from '../support/mock.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, repeat } from '../support/reports.js';

const empty = join(folder(t), 'empty.db');
await (await start(t, { db: empty })).close();

function databaseThatFails(t, events) {
  const db = join(folder(t), 'broken.db');
  copyFileSync(empty, db);
  const triggers = events.map(
    (event, index) =>
      `CREATE TRIGGER bug${index} BEFORE ${event} BEGIN SELECT RAISE(ABORT, 'planted bug'); END;`,
  );
  openSqlite(db).exec(triggers.join('')).close();
  return db;
}

const BUG = { kind: 'bug', stack: /planted bug\n +at / };
const FAILED_CHECK = { name: 'the mock itself did not fail', passed: false };

t.test('a bug is a fault on the wire, and is marked, logged and fails verify, on every way in', async (t) => {
  const tables = ['outbound_messages', 'transparency_documents', 'elhub_requests', 'market_entries'];
  const log = [];
  const mock = await startWith(t, {
    db: databaseThatFails(
      t,
      tables.map((table) => `INSERT ON ${table}`),
    ),
    log: (line) => log.push(line),
    sftpPort: 0,
    smtpPort: 0,
    amqpPort: 0,
  });
  t.strictSame(await mock.verify(), { passed: true, checks: [] });
  const before = await bilateral(mock);

  t.equal((await upload(mock, 'brp1', biti())).fault, 'TechnicalIssue');
  await t.rejects((await sftpTo(t, mock.sftpUrl, { username: 'brp1' })).writeFile('Inbound/a.xml', biti()));
  const smtp = await smtpTo(t, mock.smtpUrl);
  matches(t, await smtp.send(mailOf([{ content: biti() }])), /^451 /);
  matches(t, await smtp.send(mailOf([{ content: interchange(), type: 'application/EDIFACT' }])), /^451 /);
  t.equal(await (await amqpTo(t, mock.amqpUrl, { username: 'brp1' })).send(biti()), 'amqp:internal-error');
  t.equal(
    (await control(mock, 'POST', '/messages/inbound?user=brp1', biti())).body.outcome,
    'TechnicalIssue',
  );
  t.equal((await submit(mock, documentOf('A'))).status, 500);
  t.equal((await poll(mock)).status, 500);
  t.equal((await control(mock, 'PATCH', '/market', { parties: { brp1: { name: 'Other' } } })).status, 500);

  const entries = await entriesOf(mock, { failed: true });
  t.strictSame(
    entries.map(({ service, channel, outcome }) => `${service} ${channel} ${outcome}`),
    [
      ...['webservice', 'sftp', 'mail', 'mail', 'amqp', 'manual'].map((it) => `msgs ${it} TechnicalIssue`),
      'transparency webservice HTTP 500',
      'elhub webservice ElhubSOAPFault',
      'mock internal Failed',
    ],
  );
  for (const entry of entries)
    matches(t, entry, {
      mockFailure: BUG,
      explanation: /^The mock itself failed: planted bug/,
      messageId: undefined,
    });
  t.equal(log.filter((line) => /planted bug\n +at /.test(line)).length, entries.length);
  matches(t, await mock.verify(), {
    passed: false,
    checks: [{ ...FAILED_CHECK, message: 'Got 9 failures.' }],
  });
  t.strictSame(await bilateral(mock), before, 'nothing was half stored');
  t.strictSame((await control(mock, 'GET', '/messages/inbound')).body, []);
});

t.test('a forced TechnicalIssue is no failure of the mock', async (t) => {
  const mock = await start(t, { scenario: { rules: [{ respond: { fault: 'TechnicalIssue' } }] } });
  t.equal((await upload(mock, 'brp1', biti())).fault, 'TechnicalIssue');
  matches(t, await entriesOf(mock), [{ mockFailure: undefined }]);
  t.equal((await mock.verify()).passed, true);
});

t.test('a failure after the commit leaves the upload accepted', async (t) => {
  const db = databaseThatFails(t, ["INSERT ON outbound_messages WHEN NEW.data_flow = 'BICO'"]);
  const mock = await start(t, { db, log() {} });
  matches(t, await upload(mock, 'brp1', biti()), { resultCode: 'MESSAGE_RECEIVED', reasons: ['A01'] });
  // The confirmation is tried again after a pause, which adds an entry of its own.
  matches(t, (await entriesOf(mock)).slice(0, 2), [
    { service: 'mock', mockFailure: BUG },
    { outcome: 'MESSAGE_RECEIVED', acknowledgement: 'accepted', mockFailure: undefined },
  ]);
  t.strictSame(await bilateral(mock), repeat(96, 5 * MWH));
  matches(t, await mock.verify(), { passed: false, checks: [FAILED_CHECK] });
});

t.test('a log function that throws changes no answer', async (t) => {
  const warnings = t.capture(process, 'emitWarning');
  const mock = await start(t, { log: () => JSON.parse('') });
  t.strictSame((await upload(mock, 'brp1', biti())).reasons, ['A01']);
  t.equal(warnings.calls.length, 1);
});

t.test('a failure in background work is reported, and the mock goes on', async (t) => {
  const db = databaseThatFails(t, ['UPDATE ON deliveries']);
  const mock = await startWith(t, { db, log() {} });
  // The mock's own 404 stands in for the party's server.
  const outgoing = { url: `${mock.url}/nowhere`, username: 'esett', password: 'Secret1!' };
  await mock.use({ market: { parties: { brp1: { channels: { webservice: { outgoing } } } } } });
  t.strictSame((await upload(mock, 'brp1', biti())).reasons, ['A01']);
  const failure = await until(async () => (await entriesOf(mock, { failed: true }))[0]);
  matches(t, failure, { service: 'mock', explanation: /recording a delivery/, mockFailure: BUG });
  t.strictSame(await bilateral(mock), repeat(96, 5 * MWH));
});

t.test('exec prints the stack and fails, even when quiet and after a reset', async (t) => {
  const db = databaseThatFails(t, ['INSERT ON outbound_messages']);
  const client = `
    const { ESETT_MSGS_URL, ESETT_MOCK_URL, ENVELOPE } = process.env;
    const headers = { 'content-type': 'application/soap+xml' };
    await fetch(ESETT_MSGS_URL, { method: 'POST', headers, body: ENVELOPE });
    await fetch(ESETT_MOCK_URL + '/__mock/reset', { method: 'POST' });`;
  const command = [process.execPath, '--input-type=module', '-e', client];
  const { code, stderr } = await cli(['exec', '--quiet', '--now', NOW, '--db', db, '--', ...command], {
    env: { ENVELOPE: uploadEnvelope('brp1', biti()) },
  });
  t.equal(code, 1);
  matches(t, stderr, /planted bug\n +at [^]*ok +the command\n +FAIL the mock itself did not fail/);
});
