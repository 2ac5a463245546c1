import { gzipSync } from 'node:zlib';
import t from 'tap';
import { SOAP_12, getData, post, requestOf, upload, uploadEnvelope } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, YESTERDAY, control, folder, serve, start } from '../support/mock.js';
import { eventually, partyServer } from '../support/party-server.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, reci, repeat } from '../support/reports.js';
import { head, open, send } from '../support/wire.js';

const MB = 1024 * 1024;
const BIT = { DataFlow: 'BIT', TimeInterval: YESTERDAY, TimeResolution: 'PT1H' };

t.test('past each limit comes a clear refusal, within a heap of 128 MB', async (t) => {
  const mock = await serve(t, ['--now', NOW, '--quiet'], { nodeArgs: ['--max-old-space-size=128'] });
  const request = await requestOf(mock, 'brp1', BIT);
  const inHeader = (xml) => request.replace('<wsa:To>', `${xml}$&`);
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  const attributes = (count) =>
    `<a ${repeat(count)
      .map((_, index) => `a${index}=""`)
      .join(' ')}/>`;

  await t.test('body size', async (t) => {
    t.equal((await post(mock.infsUrl, request.padEnd(MB))).status, 200);
    matches(t, await post(mock.infsUrl, request.padEnd(MB + 1)), {
      status: 413,
      explanation: /at most 1 MiB/,
    });
    matches(
      t,
      await post(
        mock.infsUrl,
        ReadableStream.from(repeat(40, Buffer.alloc(MB, ' '))),
        {},
        { duplex: 'half' },
      ),
      { status: 413 },
    );
    for (const url of [mock.infsUrl, mock.msgsUrl]) {
      const connection = await open(url);
      connection.socket.write(head(url, { 'Content-Length': 100 * MB }));
      t.match(await connection.received(/\r\n\r\n/), /^HTTP\/1.1 413/, 'before any of the body is sent');
      connection.socket.destroy();
      const bomb = Buffer.concat(repeat(1000, gzipSync(Buffer.alloc(MB))));
      if (url === mock.msgsUrl)
        matches(t, await post(url, bomb, { 'content-encoding': 'gzip' }), {
          status: 413,
          explanation: /50 MB/,
        });
      else t.equal((await post(url, bomb.subarray(0, MB), { 'content-encoding': 'gzip' })).status, 413);
    }
    t.equal((await control(mock, 'PUT', '/scenario', '#'.repeat(16 * MB))).status, 200);
    t.equal((await control(mock, 'PUT', '/scenario', '#'.repeat(16 * MB + 1))).status, 413);
    matches(t, await control(mock, 'PUT', '/scenario', `[${'1,'.repeat(7 * MB)}1]`), {
      status: 400,
      body: { error: /more than 2000000 tokens/ },
    });
  });

  await t.test('nesting, attributes and elements', async (t) => {
    // The envelope and its header are two levels.
    t.equal((await post(mock.infsUrl, inHeader(nested(62) + attributes(64)))).status, 200);
    const cases = [
      [nested(63), /deeper than 64/],
      [nested(100_000), /deeper than 64/],
      [attributes(65), /more than 64 attributes/],
      [attributes(80_000), /more than 64 attributes/],
    ];
    for (const [xml, explanation] of cases) {
      matches(t, await post(mock.infsUrl, inHeader(xml)), { fault: 'InvalidXml', explanation });
      matches(t, await upload(mock, 'brp1', `<a><a>${xml}</a></a>`), {
        resultCode: 'NOT_VALID_DATA_FLOW',
        explanation,
      });
    }
    matches(t, await post(mock.infsUrl, inHeader('<a/>'.repeat(200_000))), {
      fault: 'InvalidXml',
      explanation: /more than 20000 elements/,
    });
  });

  await t.test('entities do nothing', async (t) => {
    const party = await partyServer(t);
    const secret = `${folder(t, { secret: 'Hunter2' })}/secret`;
    const laughs = repeat(30)
      .map((_, index) => `<!ENTITY e${index + 1} "&e${index};&e${index};">`)
      .join('');
    const doctypes = [
      `[<!ENTITY e0 "ha">${laughs}]`,
      `[<!ENTITY e30 SYSTEM "file://${secret}">]`,
      `SYSTEM "${party.channels.webservice.outgoing.url}"`,
    ];
    for (const doctype of doctypes) {
      const prolog = `<?xml version="1.0"?><!-- a --><?b c?>\n<!DOCTYPE a ${doctype}>`;
      matches(t, await post(mock.infsUrl, prolog + request.replace('brp1', '&e30;')), {
        fault: 'InvalidXml',
        explanation: /^A DOCTYPE.*line 2,/,
      });
      matches(t, await upload(mock, 'brp1', `${prolog}<a>&e30;</a>`), {
        resultCode: 'NOT_VALID_DATA_FLOW',
        explanation: /DOCTYPE/,
      });
    }
    const located = biti().replace(
      '<ScheduleDocument',
      `$& xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="a ${party.channels.webservice.outgoing.url}"`,
    );
    t.strictSame((await upload(mock, 'brp1', located)).reasons, ['A01']);
    t.strictSame(party.calls, []);
  });

  await t.test('YAML aliases and nesting', async (t) => {
    const laughs = repeat(12)
      .map((_, index) => `a${index + 1}: &a${index + 1} [${repeat(9, `*a${index}`)}]`)
      .join('\n');
    const cases = [
      [`a0: &a0 [ha]\n${laughs}`, /aliases more than 100/],
      ['a: &a [*a]', /its own parent/],
      ['['.repeat(100_000), /deeper than 32/],
      ['- '.repeat(33) + 'a', /deeper than 32/],
    ];
    for (const [text, error] of cases)
      matches(t, await control(mock, 'PUT', '/scenario', text), { status: 400, body: { error } });
    t.equal(
      (await control(mock, 'PUT', '/scenario', 'rules:\n  - &a { times: 0, respond: {} }\n  - { <<: *a }'))
        .status,
      200,
    );
  });

  await t.test('request period', async (t) => {
    const ask = (TimeInterval, TimeResolution) =>
      getData(mock, 'brp1', { ...BIT, TimeInterval, TimeResolution });
    matches(t, await ask('0001-01-01T00:00Z/9999-12-31T00:00Z', 'P1Y'), {
      fault: 'BadRequest',
      explanation: /years from 2000 to 2100/,
    });
    matches(t, await ask('2000-01-01T00:00Z/2100-12-31T00:00Z', 'PT1H'), {
      fault: 'BadRequest',
      explanation: /74000/,
    });
    t.equal((await ask('2000-01-01T00:00Z/2100-12-31T00:00Z', 'P1Y')).status, 200);
  });

  await t.test('a document that is wrong throughout gets its first error', async (t) => {
    const document = biti({ interval: '2026-01-01T00:00Z/2027-01-01T00:00Z', values: repeat(35_040, '1,5') });
    matches(t, await upload(mock, 'brp1', document), {
      resultCode: 'NOT_VALID_DATA_FLOW',
      explanation: /decimal point.*line 29,/,
    });
  });

  t.equal((await post(mock.infsUrl, request)).status, 200);
});

t.test('a document of 50 MB is taken while other requests go on, and a byte more is refused', async (t) => {
  const mock = await serve(t, ['--now', NOW, '--quiet']);
  const document = biti();
  const padded = (size) =>
    document.replace('<Period>', `${' '.repeat(size - Buffer.byteLength(document))}$&`);
  matches(t, await upload(mock, 'brp1', padded(50 * MB + 1)), { status: 413, explanation: /50 MB/ });
  t.strictSame((await upload(mock, 'brp1', padded(50 * MB))).reasons, ['A01']);
  t.strictSame(await bilateral(mock), repeat(96, 5 * MWH));
});

t.test('a heavy request lets others by', async (t) => {
  const mock = await serve(t, ['--now', '2100-01-01T00:00:00Z', '--quiet']);
  const heavy = [
    [
      mock.infsUrl,
      await requestOf(mock, 'brp1', {
        DataFlow: 'IM',
        Currency: 'NOK',
        TimeResolution: 'P1Y',
        TimeInterval: '2021-01-01T00:00Z/2100-01-01T00:00Z',
      }),
    ],
    [
      mock.msgsUrl,
      uploadEnvelope(
        'dso1',
        reci({ interval: '2100-01-01T00:00Z/2100-12-31T00:00Z', values: repeat(364 * 96, -1) }),
      ),
    ],
  ];
  for (const [url, body] of heavy) {
    const connection = await send(url, body);
    let answered = 0;
    while (!connection.seen.text) answered += (await control(mock, 'GET', '/health')).status === 200;
    t.match((await connection.closed).text, /^HTTP\/1.1 200/);
    // A server that blocks would answer one check before the work, and one after it.
    t.ok(answered > 5, `${answered} health checks were answered meanwhile`);
  }
});

t.test('a client that vanishes is noted, and stores nothing', async (t) => {
  const mock = await start(t);
  const envelope = uploadEnvelope('brp1', biti());
  // Five of these are more than the mock reads at once, unless each is freed.
  for (let count = 1; count <= 5; count++) {
    const { socket } = await open(mock.url);
    socket.write(head(mock.msgsUrl, { 'Content-Length': 70 * MB }) + envelope);
    socket.end(Buffer.alloc(60 * MB, ' '));
    await eventually(async () => (await mock.journal()).entries.length === count);
  }
  for (const { explanation } of (await mock.journal()).entries) t.match(explanation, /went away/);
  t.strictSame(await mock.mailbox('brp1'), []);
});

t.test('mailboxes and connections are capped', async (t) => {
  const mock = await start(t, { scenario: { rules: [{ respond: { acknowledgement: 'doubled' } }] } });
  const ids = [];
  while (ids.length < 502) ids.push((await post(mock.msgsUrl, uploadEnvelope('brp1', '<a/>'))).messageId);
  t.strictSame(
    (await mock.mailbox('brp1')).map(({ inReplyTo }) => inReplyTo),
    ids.slice(2).flatMap((id) => [id, id]),
  );

  const { url } = await serve(t, ['--quiet']);
  const ask = async () => {
    const connection = await open(url);
    connection.socket.write(
      `GET /__mock/health HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${SOAP_12}\r\n\r\n`,
    );
    await connection.received(/\r\n\r\n/);
    return connection;
  };
  const held = [];
  while (held.length < 1000) held.push(await ask());
  t.match(held.at(-1).seen.text, /^HTTP\/1.1 200/);
  t.match((await ask()).seen.text, /^HTTP\/1.1 503 [^]*1000 open connections/);
  for (const { socket } of held) socket.destroy();
  await eventually(async () => (await ask()).seen.text.startsWith('HTTP/1.1 200'));
});
