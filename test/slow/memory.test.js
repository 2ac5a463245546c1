import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { post, requestOf, upload, uploadEnvelope } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { NOW, YESTERDAY, control, serve } from '../support/mock.js';
import { eventually } from '../support/party-server.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, repeat } from '../support/reports.js';
import { open } from '../support/wire.js';

t.setTimeout(600_000);
const MB = 1024 * 1024;
const BIT = { DataFlow: 'BIT', TimeInterval: YESTERDAY, TimeResolution: 'PT1H' };
const YEAR = biti({ interval: '2026-01-01T00:00Z/2027-01-01T00:00Z', values: repeat(35_040, 5) });
/** Refused, and kept both in the journal and as an inbound message. */
const BULKY = uploadEnvelope('brp1', `<a>${'x'.repeat(250_000)}</a>`);

const smallHeap = (t) => serve(t, ['--now', NOW, '--quiet'], { nodeArgs: ['--max-old-space-size=256'] });
const get = async (box, path) => (await control(box, 'GET', path)).body;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

async function sandbox(mock, scenario) {
  const { url } = (await control(mock, 'POST', '/sandboxes', scenario)).body;
  const [infsUrl, msgsUrl] = [mock.infsUrl, mock.msgsUrl].map((it) => it.replace(mock.url, url));
  return { url, infsUrl, msgsUrl };
}

/** Only Linux tells the most memory that another process has had. */
function checkPeak(t, { child }, most) {
  const file = `/proc/${child.pid}/status`;
  if (!existsSync(file)) return;
  const peak = Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(file, 'utf8'))[1] / 1024);
  t.ok(peak < most, `the process took at most ${peak} MB`);
}

t.test('200 busy sandboxes share the memory, and a quiet one loses nothing', async (t) => {
  const mock = await smallHeap(t);
  const quiet = await sandbox(mock);
  const { messageId } = await upload(quiet, 'brp1', biti());
  const state = () =>
    Promise.all(
      ['/journal?bodies=true', '/mailbox/brp1', `/messages/inbound/${messageId}`].map((path) =>
        get(quiet, path),
      ),
    );
  const before = await state();

  // Without shared limits, these would leave over 700 MB in the journals, and more in the databases.
  const busy = [];
  while (busy.length < 199) {
    const box = await sandbox(mock);
    busy.push(box);
    if (busy.length % 5 === 1) await upload(box, 'brp1', YEAR);
    await Promise.all(repeat(15).map(() => post(box.msgsUrl, BULKY)));
  }
  checkPeak(t, mock, 1536);
  t.strictSame(await state(), before);

  const journals = await Promise.all(busy.map((box) => get(box, '/journal')));
  const kept = sum(
    journals.flatMap(({ entries }) => entries.map(({ request }) => Math.min(request.bytes, MB / 4))),
  );
  t.ok(kept > 230 * MB && kept <= 256 * MB, `the journals hold ${Math.round(kept / MB)} MB`);
  t.strictSame(
    journals.filter(({ entries, dropped }) => entries.length < 4 || entries[0].id !== dropped + 1),
    [],
    'each has its share, and has lost only its oldest',
  );

  const [first] = busy;
  const { body: messages, headers } = await control(first, 'GET', '/mailbox/brp1');
  matches(t, headers.get('x-mock-explanation'), containing(/dropped for want of room/));
  t.ok(sum(messages.map(({ content }) => content.length)) < 2 * MB);
  t.equal(messages.filter(({ dataFlow }) => dataFlow === 'ACK').length, 16, 'the small messages stay');
  t.strictSame(
    await bilateral(first, { TimeInterval: '2026-06-01T00:00Z/2026-06-02T00:00Z' }),
    repeat(96, 5 * MWH),
    'so do reported values',
  );

  // The room of those that are deleted or reset is free again.
  for (const [index, box] of busy.slice(1).entries()) {
    if (index % 2) await control(box, 'POST', '/reset');
    else await control(mock, 'DELETE', `/sandboxes/${box.url.split('/').at(-1)}`);
  }
  await control(first, 'POST', '/reset');
  await upload(first, 'brp1', YEAR);
  for (let count = 0; count < 80; count++) await post(first.msgsUrl, BULKY);
  t.equal((await get(first, '/journal')).dropped, 0);
  t.equal((await control(first, 'GET', '/mailbox/brp1')).headers.get('x-mock-explanation'), null);
});

t.test('an entry does not keep alive the request that its facts were cut from', async (t) => {
  const mock = await smallHeap(t);
  const box = await sandbox(mock, { limits: { journalBytes: 200 * MB } });
  const request = await requestOf(mock, 'brp1', BIT, { user: 'a-user-with-a-long-name' });
  for (let count = 0; count < 400; count++) await post(box.infsUrl, request.padEnd(MB));
  t.equal((await get(box, '/journal?user=a-user-with-a-long-name')).entries.length, 400);
});

t.test('a scenario may raise its journal past the shared limit, and all of it can be read', async (t) => {
  const mock = await smallHeap(t);
  const box = await sandbox(mock, { limits: { journalBytes: 400 * MB } });
  for (let count = 0; count < 1200; count++)
    await post(box.infsUrl, 'x'.repeat(MB / 4), { 'content-type': 'text/plain' });

  let [bytes, end, answered] = [0, undefined, 0];
  const reading = fetch(`${box.url}/__mock/journal?bodies=true`)
    .then(async ({ body }) => {
      let tail = Buffer.alloc(0);
      for await (const piece of body)
        [bytes, tail] = [bytes + piece.length, Buffer.concat([tail, piece.subarray(-20)]).subarray(-20)];
      return tail.toString();
    })
    .then(
      (tail) => (end = tail),
      (error) => (end = String(error)),
    );
  while (end === undefined) answered += (await control(mock, 'GET', '/health')).status === 200;
  await reading;
  t.match(end, /}],"dropped":0}$/);
  t.ok(bytes > 300 * MB);
  t.ok(answered > 5, `${answered} health checks were answered meanwhile`);
});

t.test('responses that nobody reads are bounded together', async (t) => {
  const mock = await smallHeap(t);
  await post(mock.infsUrl, 'x'.repeat(MB / 4), { 'content-type': 'text/plain' });
  // Pipelined requests are all answered before the client can have read one. Each counts as nearly 1 MB.
  async function ask(count) {
    const connection = await open(mock.url);
    const line = 'GET /__mock/journal?bodies=true HTTP/1.1\r\nHost: localhost\r\n';
    connection.socket.write(`${`${line}\r\n`.repeat(count - 1)}${line}Connection: close\r\n\r\n`);
    return connection;
  }
  const isRefused = async (count) =>
    (await (await ask(count)).closed).text.includes('already sending 256 MB');
  t.equal(await isRefused(320), true);

  const leaving = await ask(280);
  await leaving.received(/^HTTP/);
  leaving.socket.destroy();
  t.ok(await eventually(async () => !(await isRefused(100))), 'a client that leaves frees its room');
});

t.test('gzipped bodies count while they are inflated', async (t) => {
  const mock = await smallHeap(t);
  const body = gzipSync(Buffer.alloc(60 * MB, ' '));
  const send = async () =>
    (await post(mock.msgsUrl, body, { 'content-type': 'text/plain', 'content-encoding': 'gzip' })).status;
  t.strictSame([...new Set(await Promise.all(repeat(20).map(send)))].sort(), [415, 503]);
  // All of them together are 1,200 MB.
  checkPeak(t, mock, 900);
  t.equal(await send(), 415, 'the room is free again');
});
