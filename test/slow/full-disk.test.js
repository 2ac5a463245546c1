// A limit on the size of the process's files stands in for a full disk. prlimit sets it, and so this needs Linux.
import { join } from 'node:path';
import t from 'tap';
import { REPLY, amqpTo, sftpTo } from '../channels/support.js';
import { poll } from '../neighbours/elhub-client.js';
import { documentOf, submit } from '../neighbours/transparency-client.js';
import { upload } from '../support/client.js';
import { lacks, matches } from '../support/match.js';
import { BIN, NOW, control, folder, run, serve } from '../support/mock.js';
import { eventually, partyServer } from '../support/party-server.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, repeat } from '../support/reports.js';

const options = { skip: process.platform !== 'linux' && 'needs prlimit' };
const FULL = /The database \S+full\.db cannot be written: the disk/;

async function serveOnDisk(t, scenario = {}, flags = []) {
  const cwd = folder(t, {
    'scenario.json': JSON.stringify({ clock: { now: NOW, frozen: true }, ...scenario }),
  });
  const mock = await serve(t, ['--db', join(cwd, 'full.db'), '--scenario', 'scenario.json', ...flags], {
    cwd,
  });
  const limit = async (bytes) =>
    t.equal((await run('prlimit', [`--pid=${mock.child.pid}`, `--fsize=${bytes}:`])).code, 0);
  const get = async (path) => (await control(mock, 'GET', path)).body;
  return { ...mock, get, fill: () => limit(512), free: () => limit('unlimited') };
}

t.test(
  'each way to store names the disk, changes nothing, and works again once there is room',
  options,
  async (t) => {
    const mock = await serveOnDisk(t);
    t.strictSame((await upload(mock, 'brp1', biti())).reasons, ['A01']);
    const state = () =>
      Promise.all([...['/messages/inbound', '/mailbox/brp1', '/market'].map(mock.get), bilateral(mock)]);
    const before = await state();
    const document = biti({ values: repeat(96, 7) });

    await mock.fill();
    matches(t, await upload(mock, 'brp1', document), { fault: 'TechnicalIssue', explanation: FULL });
    matches(t, await submit(mock, documentOf('A')), { status: 500, explanation: FULL });
    t.equal((await poll(mock)).status, 500);
    for (const call of [
      ['PATCH', '/market', { parties: { brp1: { name: 'Other' } } }],
      ['POST', '/reset'],
    ])
      matches(t, await control(mock, ...call), { status: 507, body: { error: FULL } });
    t.strictSame(await state(), before);
    const { entries } = await mock.get('/journal?failed=true');
    t.strictSame(
      entries.map(({ mockFailure }) => mockFailure),
      repeat(5, { kind: 'storage' }),
    );
    t.equal((await mock.get('/verify')).passed, false);
    lacks(t, mock.output.stdout + mock.output.stderr, '    at ');

    await mock.free();
    t.strictSame((await upload(mock, 'brp1', document)).reasons, ['A01'], 'its id was not used up');
    t.strictSame(await bilateral(mock), repeat(96, 7 * MWH));
  },
);

t.test('a delivery that cannot be recorded is not repeated, and is recorded later', options, async (t) => {
  const held = [];
  const party = await partyServer(t, (response, call) => (call === 1 ? held.push(response) : response.end()));
  const mock = await serveOnDisk(t, { market: { parties: { brp1: { channels: party.channels } } } });
  await upload(mock, 'brp1', '<a/>');
  await party.called(1);
  await mock.fill();
  held[0].end();
  await mock.printed(/cannot be written.*recording a delivery/);
  await mock.free();
  await eventually(async () => (await mock.get('/mailbox/brp1'))[0].delivery.state === 'delivered');
  t.equal(party.calls.length, 1);
});

t.test('SFTP and AMQP name the disk, and their folders and queues stay as they were', options, async (t) => {
  const mock = await serveOnDisk(t, {}, ['--sftp-port', '0', '--amqp-port', '0', '--state-dir', folder(t)]);
  await mock.printed(/amqp:\/\/\S+\s/);
  const urlOf = (scheme) => new RegExp(`${scheme}://\\S+`).exec(mock.output.stdout + mock.output.stderr)[0];
  const [sftp, amqp] = [await sftpTo(t, urlOf('sftp')), await amqpTo(t, urlOf('amqp'))];
  await sftp.writeFile('Inbound/a.tmp', biti());
  await amqp.send('<a/>');
  const held = [await amqp.listen().next(), await amqp.listen(REPLY).next()];

  await mock.fill();
  await t.rejects(sftp.writeFile('Inbound/b.tmp', 'x'));
  await t.rejects(sftp.rename('Inbound/a.tmp', 'Inbound/c.tmp'));
  await t.rejects(sftp.rename('Inbound/a.tmp', 'Inbound/a.xml'));
  await t.rejects(sftp.unlink('Inbound/a.tmp'));
  t.strictSame([await sftp.list('Inbound'), await sftp.list('Processed')], [['a.tmp'], []]);
  t.strictSame([await amqp.send('<a/>'), await amqp.send('<a/>', {})], repeat(2, 'amqp:internal-error'));
  for (const { delivery } of held) delivery.accept();
  for (const work of ['serving SFTP', 'queuing an AMQP reply', 'settling an AMQP message'])
    await mock.printed(new RegExp(`cannot be written.*${work}`));

  await mock.free();
  await sftp.rename('Inbound/a.tmp', 'Inbound/a.xml');
  matches(t, (await mock.get('/journal?limit=1')).entries, [
    { channel: 'sftp', acknowledgement: 'accepted' },
  ]);
});

t.test('a clock that moves on a full disk says so, and what fell due is sent later', options, async (t) => {
  const mock = await serveOnDisk(t);
  await mock.fill();
  matches(t, await control(mock, 'PUT', '/clock', { advance: 'P2D' }), {
    status: 507,
    body: { error: /^The clock was moved.*full\.db/ },
  });
  t.equal((await mock.get('/clock')).now, '2025-11-12T09:00:00Z');
  t.strictSame(await mock.get('/mailbox/brp1'), []);
  await mock.free();
  t.ok((await mock.get('/mailbox/brp1?dataFlow=SERO&wait=1m')).length > 0);
});

t.test('a start on a full disk names the file, with no stack', options, async (t) => {
  const db = join(folder(t), 'full.db');
  const exec = [process.execPath, BIN, 'exec', '--db', db, '--', 'true'];
  for (const kind of ['new', 'existing']) {
    const { code, stderr } = await run('prlimit', ['--fsize=512', ...exec]);
    t.equal(code, 1, kind);
    matches(t, stderr, /^.*full\.db.*the disk.*\n$/);
    t.equal((await run(exec[0], exec.slice(1))).code, 0, 'and the file is none the worse');
  }
});
