import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import t from 'tap';
import { escape, getData, partiesOf, post, requestOf, security, uploadEnvelope } from './support/client.js';
import { YESTERDAY, control, folder, start } from './support/mock.js';
import { MWH, bilateral } from './support/readings.js';
import { biti, repeat } from './support/reports.js';
import { head, open } from './support/wire.js';
import { containing, matches } from './support/match.js';

const BIT = { DataFlow: 'BIT', TimeInterval: YESTERDAY, TimeResolution: 'PT1H' };
const declared = (encoding, xml) => `<?xml version="1.0" encoding="${encoding}"?>\n${xml}`;
const type = (charset) => ({
  'content-type': `application/soap+xml${charset ? `; charset=${charset}` : ''}`,
});

/** The ways in which tools save and send the same XML. Each gives a body, its headers and options for fetch. */
const FORMS = {
  'UTF-8 with a mark': (xml) => [`\uFEFF${declared('utf-8', xml)}`],
  'UTF-16LE': (xml) => [iconv.encode(declared('utf-16', xml), 'utf-16le', { addBOM: true }), type('utf-16')],
  'UTF-16BE without a mark': (xml) => [iconv.encode(declared('utf-16', xml), 'utf-16be'), type()],
  'UTF-8 labelled utf-16': (xml) => [declared('utf-16', xml)],
  'ISO-8859-1, declared': (xml) => [iconv.encode(declared('ISO-8859-1', xml), 'latin1'), type()],
  'ISO-8859-1, in the header': (xml) => [iconv.encode(xml, 'latin1'), type('"iso-8859-1"')],
  'Windows-1252 under a UTF-8 header': (xml) => [iconv.encode(declared('windows-1252', xml), 'win1252')],
  CRLF: (xml) => [xml.replaceAll('\n', '\r\n')],
  comments: (xml) => [
    `<!-- <!DOCTYPE a> -->${xml.replace(/(?<=<(soap:Body|Period|inf:request [^>]*)>)|(?<=>br)(?=p1<)/g, '<!-- <a> -->')}<?done?>`,
  ],
  'character references': (xml) => [xml.replace('Åland', '&#xC5;l&#97;nd').replace('>brp1<', '>&#98;rp1<')],
  'single quotes': (xml) => [xml.replace(/="([^"]*)"/g, " = '$1'")],
  chunked: (xml) => [
    ReadableStream.from([...Buffer.from(xml)].map((byte) => Uint8Array.of(byte))),
    {},
    { duplex: 'half' },
  ],
  gzip: (xml) => [gzipSync(xml), { 'content-encoding': 'gzip' }],
  deflate: (xml) => [deflateSync(xml), { 'content-encoding': 'deflate' }],
};

t.test('a request or an upload gives the same result however it is saved or sent', async (t) => {
  const mock = await start(t, { strict: true });
  const request = await requestOf(mock, 'brp1', BIT, { id: 'Åland-ø' });
  const { content } = await post(mock.infsUrl, request);
  matches(t, content, containing('"Åland-ø"'));
  for (const [index, [name, form]] of Object.entries(FORMS).entries()) {
    t.equal((await post(mock.infsUrl, ...form(request))).content, content, name);
    const document = biti({
      header: { DocumentIdentification: `Åland-${index}` },
      values: repeat(96, index),
    });
    const { messageId } = await post(mock.msgsUrl, ...form(uploadEnvelope('brp1', document)));
    matches(
      t,
      (await mock.mailbox('brp1', { inReplyTo: messageId }))[0].content,
      containing(`"Åland-${index}"`),
      name,
    );
    t.strictSame(await bilateral(mock), repeat(96, index * MWH));
  }
  const euro = await post(
    mock.infsUrl,
    ...FORMS['Windows-1252 under a UTF-8 header'](request.replace('ø', '€')),
  );
  matches(t, euro.content, containing('"Åland-€"'));
  const marked = uploadEnvelope('brp1', '').replace('<![CDATA[]]>', `\n  &#xFEFF;${escape(biti())}`);
  t.equal((await post(mock.msgsUrl, marked)).resultCode, 'MESSAGE_RECEIVED');
});

t.test('bytes in an encoding that nothing declares are refused, with their line', async (t) => {
  const mock = await start(t);
  const request = (await requestOf(mock, 'brp1', BIT)).replace(
    security('brp1'),
    `\n<!-- ä -->${security('brp1')}`,
  );
  matches(t, await post(mock.infsUrl, iconv.encode(request, 'latin1')), {
    fault: 'InvalidXml',
    explanation: /not UTF-8.*At line 4 /,
  });
  matches(t, await post(mock.infsUrl, request, { 'content-encoding': 'gzip' }), {
    status: 400,
    explanation: /not the gzip/,
  });
});

t.test('a market in two encodings at once, or an empty one, is refused', async (t) => {
  const mixed = Buffer.concat([Buffer.from('extends: default # å\n'), iconv.encode('# å', 'latin1')]);
  const path = folder(t, { 'mixed.yaml': mixed, 'empty.yaml': '' });
  await t.rejects(start(t, { market: join(path, 'mixed.yaml') }), /mixed\.yaml:2: mixes UTF-8/);
  await t.rejects(start(t, { market: join(path, 'empty.yaml') }), /has no parties.*extends: default/);
});

t.test('Expect: 100-continue', async (t) => {
  const mock = await start(t);
  const request = await requestOf(mock, 'brp1', BIT);
  const connection = await open(mock.url);
  connection.socket.write(head(mock.infsUrl, { 'Content-Length': request.length, Expect: '100-continue' }));
  await connection.received(/100 Continue\r\n\r\n/);
  connection.socket.write(request);
  t.match((await connection.closed).text, /HTTP\/1.1 200 [^]*ScheduleDocument/);
});

t.test('a scenario or a market gives the same result however it is saved', async (t) => {
  const forms = {
    'UTF-8 with a mark': (text) => `\uFEFF${text}`,
    'UTF-16LE': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
    'UTF-16BE': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
    'Windows-1252': (text) => iconv.encode(text, 'win1252'),
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    'comments and markers': (text) => `---\n# A comment\n${text.replaceAll('\n', '  # more\n')}...\n`,
  };
  const scenario =
    'rules:\n  - when: { documentId: 007 }\n    respond:\n      fault: BadRequest\n      message: Åland €\n';
  const market =
    'extends: default\nparties:\n  brp1:\n    name: Åland €\n    code: 0430000000009\n    country: NO\n';
  for (const [name, form] of Object.entries(forms)) {
    const path = folder(t, { 'scenario.yaml': form(scenario), 'market.yaml': form(market) });
    const mock = await start(t, { scenario: join(path, 'scenario.yaml'), market: join(path, 'market.yaml') });
    matches(t, (await partiesOf(mock)).brp1, { name: 'Åland €', code: '0430000000009' }, name);
    t.equal((await getData(mock, 'brp1', BIT, { id: '007' })).reason, 'BadRequest: Åland €');
    matches(t, (await control(mock, 'PUT', '/scenario', form(scenario))).body.rules, [
      { respond: { message: containing('Åland €') } },
    ]);
  }
});
