import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import PostalMime from 'postal-mime';
import t from 'tap';
import { LOGIN, settled } from '../channels/deliveries.js';
import { MB, amqpTo, mailServer, sftpServer, startWith } from '../channels/support.js';
import { DUE, FORTNIGHT, filesOf, subscribing } from '../packages/support.js';
import { getData, upload } from '../support/client.js';
import { blocksOf } from '../support/docs.js';
import { matches } from '../support/match.js';
import { NOW, control, folder, serve, start } from '../support/mock.js';
import { eventually, partyServer } from '../support/party-server.js';
import { biti } from '../support/reports.js';
import { ownSchema, schemaErrors } from '../support/schemas.js';

const mock = await startWith(t, { amqpPort: 0 });
const seriesIn = (content) => content.match(/<PayloadEnergyTimeSeries>[^]*?<\/PayloadEnergyTimeSeries>/g);

async function sendBy(channels) {
  const expect = [{ delivered: { party: 'brp1', dataFlow: 'PRP' }, count: 1 }];
  const box = await mock.sandbox([
    { clock: { now: NOW, frozen: true }, expect },
    subscribing({ brp1: ['PRP'] }, { channels }),
  ]);
  await box.clock.set(DUE);
  return { box, ...(await box.mailbox('brp1'))[0] };
}

t.test("a package goes by the party's channel", async (t) => {
  const web = await partyServer(t);
  const sftp = await sftpServer(t, LOGIN.password);
  const mail = await mailServer(t);
  for (const [channels, received] of [
    [web.channels, () => web.called(1).then(() => web.calls[0].envelope.Body.uploadRequest.Content)],
    [
      { sftp: { outgoing: { ...sftp.address, ...LOGIN, folder: 'from-esett' } } },
      ({ box, fileName }) => settled(box).then(() => sftp.files.get(`from-esett/${fileName}`)),
    ],
    [
      { mail: { outgoing: { ...mail.address, address: 'in@example.com' } } },
      async ({ box }) => {
        await settled(box);
        return Buffer.from((await PostalMime.parse(mail.mails[0].raw)).attachments[0].content);
      },
    ],
    [
      { preferred: 'amqp' },
      async ({ box }) => {
        const { message, delivery } = await (await amqpTo(t, box.amqpUrl)).listen().next();
        delivery.accept();
        t.equal(message.application_properties.businessType, 'PRP');
        return message.body.content;
      },
    ],
  ]) {
    const sent = await sendBy(channels);
    t.ok(String(await received(sent)).trim() === sent.content.trim(), sent.delivery.channel);
    matches(t, await sent.box.verify(), { passed: true, checks: { length: 1 } });
  }
});

t.test("the page's scenario gets whole documents, which together are INFS's answer", async (t) => {
  const { channels } = await partyServer(t);
  const text = blocksOf('data-packages.md', 'yaml')[0];
  const box = await mock.sandbox();
  const url = channels.webservice.outgoing.url;
  await control(box, 'PUT', '/scenario', text.replace('http://127.0.0.1:9000/in', url));
  t.equal((await box.verify()).passed, false);
  await box.clock.set(DUE);
  const files = await settled(box);
  matches(t, await box.verify(), { passed: true });
  t.strictSame(
    files.map((file) => file.package),
    files.map((_, index) => ({ code: 'REC', part: index + 1, parts: files.length })),
  );
  t.equal(new Set(files.map(({ id }) => id)).size, files.length);
  for (const { content } of files) {
    t.ok(Buffer.byteLength(content) <= 1_000_000);
    t.equal(schemaErrors(content, ownSchema('consumption')), undefined);
  }
  const whole = await getData(box, 'brp1', {
    DataFlow: 'REC',
    TimeInterval: FORTNIGHT,
    TimeResolution: 'PT15M',
  });
  t.ok(files.flatMap(({ content }) => seriesIn(content)).join() === seriesIn(whole.content).join());
});

t.test('a document is split only once it is a byte too large', async (t) => {
  async function sizesAt(packageBytes) {
    const box = await mock.sandbox([
      { clock: { now: NOW, frozen: true }, limits: { packageBytes }, quirks: 'all' },
      subscribing({ brp1: ['PRP'] }),
    ]);
    await box.clock.set(DUE);
    return (await filesOf(box, 'brp1')).map(({ content }) => Buffer.byteLength(content));
  }
  const [whole] = await sizesAt(MB);
  t.strictSame(await sizesAt(whole), [whole]);
  t.equal((await sizesAt(whole - 1)).length, 2);
  t.equal((await sizesAt(100_000)).length, 3, 'each series alone, though it is larger');
});

t.test('200 MB reach a slow server in files of up to 50 MB, and uploads go on meanwhile', async (t) => {
  const sizes = [];
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const server = createServer(async (request, response) => {
    await once(request.resume(), 'end');
    await held;
    sizes.push(Number(request.headers['content-length']));
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const outgoing = { url: `http://127.0.0.1:${server.address().port}/`, ...LOGIN };
  const unit = { codingScheme: 'NFI', mga: 'fi-north', retailer: 're1', assetType: 'B19' };
  const productionUnits = Object.fromEntries(
    Array.from({ length: 520 }, (_, index) => [`unit${index}`, { ...unit, code: `UNIT${index}` }]),
  );
  const parties = { dso1: { packages: ['RPM'], channels: { webservice: { outgoing } } } };
  const box = await mock.sandbox({
    clock: { now: NOW, frozen: true },
    market: { parties, productionUnits },
    expect: [{ delivered: { package: 'RPM' }, count: 4 }],
  });
  const sent = async (party) => (await control(box, 'GET', `/messages/outbound?party=${party}`)).body;
  const parts = async () => (await sent('dso1')).flatMap((it) => it.package?.part ?? []);

  const jump = box.clock.advance('P2D');
  await eventually(async () => (await parts()).length === 3);
  const report = await upload(box, 'brp1', biti({ interval: '2025-11-12T23:00Z/2025-11-13T23:00Z' }));
  t.strictSame(report.reasons, ['A01']);
  t.strictSame(await parts(), [3, 2, 1], 'the last part waits for room');
  release();
  t.strictSame((await jump).skippedPackages, { firstDay: '2025-11-10', lastDay: '2025-11-10' });
  await eventually(async () => (await sent('dso1')).every(({ delivery }) => delivery.state !== 'pending'));
  matches(t, await box.verify(), { passed: true });
  // The envelope takes under 2 KB, and a series under 1 MB.
  t.equal(sizes.filter((size) => size > 49 * MB && size < 50 * MB + 2048).length, 3);
  t.strictSame(await parts(), [4, 3, 2], 'the oldest gave way');
  t.ok(
    (await sent('brp1')).some(({ dataFlow }) => dataFlow === 'ACK'),
    'and nothing else did',
  );
  await box.close();
});

t.test('with --db, a restart sends what was missed, and nothing twice', async (t) => {
  const db = join(folder(t), 'esett.db');
  async function runAt(now, work) {
    const started = await start(t, { db, now });
    await work?.(started);
    await started.clock.advance('1s');
    const days = (await filesOf(started, 'brp1')).map(({ fileName }) => fileName.slice(6, 8));
    await started.close();
    return days.join(' ');
  }
  const first = await runAt(NOW, async (started) => {
    await control(started, 'PATCH', '/market', subscribing({ brp1: ['PRP'] }).market);
    await started.clock.set(DUE);
  });
  t.equal(first, '10');
  t.equal(await runAt('2025-11-10T15:00:00Z'), '10');
  t.equal(await runAt('2025-11-12T15:00:00Z'), '10 11 12');
});

t.test('a mock that is killed in the middle of a round goes on where it stopped', async (t) => {
  const scenario = JSON.stringify({ limits: { packageBytes: 400_000 }, ...subscribing({ brp1: ['REC'] }) });
  const files = folder(t, { 'scenario.json': scenario });
  const args = ['--db', join(files, 'esett.db'), '--scenario', join(files, 'scenario.json'), '--now'];
  const keys = async (server) =>
    (await control(server, 'GET', '/messages/outbound?party=brp1&limit=1000')).body
      .flatMap(({ time, package: file }) => (file ? `${time.slice(8, 10)} ${file.part}` : []))
      .reverse();
  const all = ['10', '11', '12', '13', '14'].flatMap((day) =>
    Array.from({ length: 13 }, (_, index) => `${day} ${index + 1}`),
  );
  const later = '2025-11-15T09:00:00Z';
  const first = await serve(t, [...args, NOW]);
  const jump = control(first, 'PUT', '/clock', { now: later }).then(
    () => 'finished',
    () => 'broken off',
  );
  await eventually(async () => (await keys(first)).length > 0);
  first.child.kill('SIGKILL');
  t.equal(await jump, 'broken off');
  await first.ended;
  const second = await serve(t, [...args, later]);
  await control(second, 'PUT', '/clock', { advance: '1s' });
  t.strictSame(await keys(second), all);
});
