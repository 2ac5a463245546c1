import { gzipSync } from 'node:zlib';
import t from 'tap';
import { INBOUND_FORMATS } from '#src/services/msgs/reading/inspect.js';
import { MSGS } from '#src/services/msgs/index.js';
import { lastEntry, mailOf, smtpTo, startWith } from '../channels/support.js';
import { ask, askEdited, query } from '../infs/support/ask.js';
import { call, pollRequest } from '../neighbours/elhub-client.js';
import { documentOf, submit } from '../neighbours/transparency-client.js';
import { escape, post, requestOf, upload, uploadEnvelope } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { biti, parties } from '../support/reports.js';

const mock = await startWith(t, { smtpPort: 0 });
const getData = await requestOf(mock, 'brp1', query('MIM'));
const sendText = (text) =>
  post(mock.msgsUrl, uploadEnvelope('brp1', '').replace('<![CDATA[]]>', escape(text)));
const base64 = (content) => Buffer.from(content).toString('base64');

t.test('a spoilt upload is refused as before, and the accident is named beside the wire', async (t) => {
  const xml = biti();
  for (const [text, explanation, resultCode = 'NOT_VALID_DATA_FLOW'] of [
    [`<![CDATA[${xml}]]>`, /escaped the CDATA markers/],
    [xml.replaceAll('<', '&lt;'), /escaped twice/],
    [base64(`\uFEFF${xml}`), /XML in base64/],
    [base64(gzipSync(xml)), /gzip file in base64/],
    [JSON.stringify(xml), /JSON string/],
    [`b'${xml}'`, /Python/],
    ['C:\\out\\trade.xml', /name of a file/],
    [
      `<!DOCTYPE ScheduleMessage SYSTEM "schedule-xml.dtd"><ScheduleMessage DtdVersion="2"/>`,
      /takes ESS 4\.1/,
    ],
    [xml.replace(':4:1', ':4:0'), /version 4\.0, and eSett takes 4\.1/, 'UNRESOLVED_DATA_FLOW'],
    [documentOf('B'), /another service.*\/transparency\/submit/, 'UNRESOLVED_DATA_FLOW'],
    [uploadEnvelope('brp1', xml), /whole SOAP envelope/, 'UNRESOLVED_DATA_FLOW'],
    ['hello world', /a start tag was expected/],
  ]) {
    const answer = await sendText(text);
    matches(t, answer, { resultCode, explanation });
    const [acknowledgement] = await mock.mailbox('brp1', { inReplyTo: answer.messageId });
    t.equal(
      explanation.test(acknowledgement.content),
      explanation.source.includes('start tag'),
      'only a syntax error is on the wire',
    );
  }
});

t.test("each web service knows MTOM, a secure conversation, and the others' requests", async (t) => {
  const trust = '<RequestSecurityToken xmlns="http://schemas.xmlsoap.org/ws/2005/02/trust"/>';
  const services = {
    '/INFS/': [getData, (body, headers) => post(mock.infsUrl, body, headers)],
    '/MSGS/': [uploadEnvelope('brp1', biti()), (body, headers) => post(mock.msgsUrl, body, headers)],
    '/elhub/': [pollRequest(), (body, headers) => call(mock, body, headers)],
    '/transparency/': [documentOf('B'), (body, headers) => submit(mock, body, { headers })],
  };
  for (const [path, [own, send]] of Object.entries(services)) {
    const parts = `--b\r\nContent-Type: application/xop+xml\r\n\r\n${own}\r\n--b--`;
    const mtom = { 'content-type': 'multipart/related; type="application/xop+xml"; boundary=b' };
    t.match((await send(parts, mtom)).explanation, /MTOM/, path);
    const opening = getData.replace(/<inf:GetData>[^]*<\/inf:GetData>/, trust);
    t.match((await send(opening)).explanation, /EstablishSecurityContext/, path);
    for (const [other, [request]] of Object.entries(services))
      if (other !== path) matches(t, (await send(request)).explanation, containing(`Post it to ${other}`));
  }
  t.match((await post(mock.infsUrl, biti())).explanation, /Post it to \/MSGS\//);
  const unknown = INBOUND_FORMATS.map(({ root }) => root).filter((root) => !MSGS.documents.test(root));
  t.strictSame(unknown, ['AcknowledgementDocument'], 'every document of a flow is known to be for MSGS');
});

t.test('WS-Addressing 2004 is blamed only where it is the cause', async (t) => {
  const old = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';
  const answer = await askEdited(mock, (xml) => xml.replace('http://www.w3.org/2005/08/addressing', old));
  matches(t, answer, { fault: 'MessageAddressingHeaderRequired', explanation: /WS-Addressing 2004/ });
  const send = (attributes, password) =>
    post(
      mock.msgsUrl,
      uploadEnvelope('brp1', biti(), password).replace(
        '<soap:Header>',
        `$&<To xmlns="${old}" ${attributes}/>`,
      ),
    );
  matches(t, await send('soap:mustUnderstand="1"'), {
    fault: 'MustUnderstand',
    explanation: /WS-Addressing 2004/,
  });
  lacks(t, (await send('', 'wrong')).explanation, '2004');
});

t.test('mail names S/MIME, and what has happened to its attachment', async (t) => {
  const smtp = await smtpTo(t, mock.smtpUrl);
  const signature = { content: 'x', type: 'application/pkcs7-signature', name: 'smime.p7s' };
  for (const [attachments, explanation] of [
    [
      [{ content: 'x', type: 'application/x-pkcs7-mime', name: 'smime.p7m' }],
      /encrypted or signed with S\/MIME/,
    ],
    [[{ content: biti() }, signature], /signed with S\/MIME/],
    [[{ content: base64(biti()) }], /XML in base64/],
    [[{ content: gzipSync(biti()) }], /gzip file/],
  ]) {
    await smtp.send(mailOf(attachments));
    matches(t, await lastEntry(mock), { explanation });
  }
});

t.test('a trade that is not found, and the id of a rejected message, are explained', async (t) => {
  const explain = async (options) => (await upload(mock, 'brp1', biti(options))).explanation;
  t.match(await explain({ series: [{ OutParty: parties.re3 }] }), /OutParty is re3, which is a retailer/);
  t.match(await explain({ series: [{ InParty: parties.re3 }] }), /InParty is re3, which is a retailer/);
  t.match(
    await explain({ series: [{ CapacityAgreementIdentification: 'nine' }] }),
    /They have a trade there with the CapacityAgreementIdentification 1\b/,
  );
  const [bad, good] = ['bad', 'good'].map((DocumentIdentification) => ({ DocumentIdentification }));
  await explain({ header: bad, values: [1] });
  t.match(await explain({ header: bad }), /It was rejected/);
  await explain({ header: good });
  t.match(await explain({ header: good }), /the first upload arrived/);
});

t.test('a day in Finnish time or UTC that is widened or cut gets advice', async (t) => {
  for (const [TimeInterval, TimeResolution, findings] of [
    [
      '2025-11-04T22:00Z/2025-11-05T22:00Z',
      'P1D',
      /Finnish time.*2 periods and not 1\. Ask for 2025-11-04T23:00Z\/2025-11-05T23:00Z/,
    ],
    [
      '2025-07-01T00:00Z/2025-07-01T23:59:59Z',
      'P1D',
      /in UTC.*widened.*Ask for 2025-06-30T22:00Z\/2025-07-01T22:00Z/,
    ],
    [
      '2025-09-30T21:00Z/2025-10-31T22:00Z',
      'P1M',
      /Finnish time.*Ask for 2025-09-30T22:00Z\/2025-10-31T23:00Z/,
    ],
    // Metered data ends with yesterday, at 23:00 UTC.
    ['2025-11-09T00:00Z/2025-11-10T00:00Z', 'PT1H', /in UTC.*cut to 2025-11-09T00:00Z\/2025-11-09T23:00Z/],
    ['2025-11-05T00:00Z/2025-11-06T00:00Z', 'PT1H', null],
    ['2025-11-04T23:00Z/2025-11-05T23:00Z', 'P1D', null],
  ]) {
    const answer = await ask(mock, 'brp1', 'MIM', { TimeInterval, TimeResolution });
    matches(t, answer, { status: 200, findings }, TimeInterval);
  }
  const { entries } = await mock.journal({ limit: 6 });
  matches(t, entries[0].findings, [{ code: 'other-time-zone', advice: true }]);
});
