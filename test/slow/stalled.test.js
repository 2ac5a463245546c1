import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import t from 'tap';
import { requestOf, upload, uploadEnvelope } from '../support/client.js';
import { folder, start } from '../support/mock.js';
import { biti, repeat } from '../support/reports.js';
import { request } from '../support/request.js';
import { head } from '../support/wire.js';

// This waits out the real limit of 30 s, once, for all clients together.
t.setTimeout(180_000);
const LET_GO_BY_MS = 45_000;

const plain = await start(t);
const secure = await start(t, { tls: true, stateDir: folder(t) });
const ca = readFileSync(secure.caFile);

const largeQuery = await requestOf(plain, 'brp1', {
  DataFlow: 'REC',
  TimeResolution: 'PT15M',
  TimeInterval: '2025-01-01T00:00Z/2025-02-25T00:00Z',
});
const year = biti({ interval: '2026-01-01T00:00Z/2027-01-01T00:00Z', values: repeat(35_040, 5) });
await upload(plain, 'brp1', year);
await request(secure.msgsUrl, {
  ca,
  method: 'POST',
  headers: { 'content-type': 'application/soap+xml' },
  body: uploadEnvelope('brp1', year),
});

const get = (path) => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`;
const post = (url, body) =>
  head(url, { 'Content-Length': Buffer.byteLength(body), Connection: 'keep-alive' }) + body;
const unfinished = (line, length = 100) =>
  `${line} HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${length}\r\n\r\n<a>`;

/** Sends `text`, and reads nothing until `finish` is called. That gives what came, and whether the mock then closed. */
async function client({ url }, text) {
  const { port, protocol } = new URL(url);
  const isTls = protocol === 'https:';
  const socket = isTls ? connectTls({ port, host: '127.0.0.1', ca }) : connect(port, '127.0.0.1');
  await once(socket, isTls ? 'secureConnect' : 'connect');
  const closed = new Promise((resolve) => socket.on('error', () => {}).on('close', () => resolve(true)));
  socket.pause().write(text);
  async function finish() {
    let received = '';
    socket.on('data', (bytes) => (received += bytes.toString('latin1'))).resume();
    const isClosed = await Promise.race([closed, setTimeout(10_000, false, { ref: false })]);
    socket.destroy();
    return { received, isClosed };
  }
  return { socket, finish };
}

async function stallers(mock) {
  const slow = await mock.sandbox({ rules: [{ respond: { slowBody: '1s' } }] });
  const cases = [
    ['sends nothing', '', /^HTTP\/1.1 408/],
    ['stalls in the head', 'POST /INFS/InformationService.svc HTTP/1.1\r\nHost: loc', /^HTTP\/1.1 408/],
    [
      'stalls in a request',
      unfinished('POST /INFS/InformationService.svc'),
      /^HTTP\/1.1 408 [^]*stalled for 30 s, after 3 bytes/,
    ],
    [
      'stalls in a scenario',
      unfinished('PUT /__mock/scenario'),
      /^HTTP\/1.1 408 [^]*stalled for 30 s, after 3 bytes/,
    ],
    ['stalls after a 404', unfinished('POST /nowhere'), /^HTTP\/1.1 404/],
    ['stalls after a 405', unfinished('POST /'), /^HTTP\/1.1 405/],
    ['stalls after a 413', unfinished('PUT /__mock/scenario', 1e8), /^HTTP\/1.1 413/],
    ['stalls after a WSDL', unfinished('GET /INFS/InformationService.svc?wsdl'), /^HTTP\/1.1 200/],
    ['reads no answer', post(mock.infsUrl, largeQuery), /^HTTP\/1.1 200(?![^]*Envelope>)/],
    ['reads no slow answer', post(slow.infsUrl, largeQuery), /^HTTP\/1.1 200(?![^]*Envelope>)/],
    ['reads no mailbox', get('/__mock/mailbox/brp1').repeat(5), /^HTTP\/1.1 200/],
    ['reads no console', get('/console/app.js').repeat(100), /^HTTP\/1.1 200/],
    ['reads no WSDL', get('/INFS/InformationService.svc?wsdl').repeat(3000), /^HTTP\/1.1 200/],
    ['reads no refusal', get(`/${'x'.repeat(50)}`).repeat(20_000), /^HTTP\/1.1 404/],
  ];
  return Promise.all(
    cases.map(async ([name, text, expected]) => ({
      name: `${mock.url}: ${name}`,
      expected,
      ...(await client(mock, text)),
    })),
  );
}

/** Neither is stalling: one waits for a rule's delay, and the other reads on with long pauses. */
async function patient(mock) {
  const late = await mock.sandbox({ rules: [{ respond: { delay: '40s' } }] });
  const closing = (url, body) => post(url, body).replace('keep-alive', 'close');
  const waiting = await client(mock, closing(late.infsUrl, await late.example('IM')));
  const reading = await client(mock, closing((await mock.sandbox()).infsUrl, largeQuery));
  await setTimeout(20_000);
  for (let bytes = 0; bytes < 2_000_000; await setTimeout(1)) bytes += reading.socket.read()?.length ?? 0;
  await setTimeout(20_000);
  return Promise.all([waiting.finish(), reading.finish()]);
}

t.test('a client that stalls is let go on every route, and one that waits is not', async (t) => {
  const all = [...(await stallers(plain)), ...(await stallers(secure))];
  all.push({
    name: 'no TLS handshake',
    expected: /^/,
    ...(await client({ url: secure.url.replace('https', 'http') }, '')),
  });
  const [answers] = await Promise.all([Promise.all([plain, secure].map(patient)), setTimeout(LET_GO_BY_MS)]);
  for (const { received } of answers.flat()) t.match(received.slice(-200), /Envelope>/);

  await Promise.all(
    all.map(async ({ name, expected, finish }) => {
      const { received, isClosed } = await finish();
      t.strictSame(
        { isClosed, isExpected: expected.test(received) },
        { isClosed: true, isExpected: true },
        name,
      );
    }),
  );
});
