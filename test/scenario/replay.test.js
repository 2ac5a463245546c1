import { join } from 'node:path';
import t from 'tap';
import { SOAP_12, eic, getDataEnvelope, parse, post, upload, uploadEnvelope } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { control, folder, start } from '../support/mock.js';

const mock = await start(t);
const replaying = (document, more) => mock.sandbox({ rules: [{ respond: { document } }], ...more });
const lastEntry = async (sandbox) => (await sandbox.journal({ limit: 1 })).entries[0];

/** From a sender that the market lacks, so that only a saved response can answer it. */
const request = (attributes = { DataFlow: 'IM' }, as = {}) =>
  getDataEnvelope({ user: 'brp1', sender: eic('11XSTRANGER----1'), role: 'A08', ...as }, attributes).replace(
    '<wsa:To>',
    '<wsa:MessageID>urn:uuid:now</wsa:MessageID>$&',
  );

const DOCUMENT = '<?xml version="1.0" encoding="utf-8"?>\n<Report><Name v="Åsa ]]> ö"/></Report>';
const envelope = (body, version = 'http://www.w3.org/2003/05/soap-envelope') =>
  `<e:Envelope xmlns:e="${version}" xmlns:w="http://www.w3.org/2005/08/addressing" xmlns:i="http://www.basse.eu/information-service-1.0">
    <e:Header><w:RelatesTo>urn:uuid:then</w:RelatesTo><Security><Timestamp><Created>2020-01-01T00:00:00Z</Created></Timestamp></Security></e:Header>
    <e:Body>${body}</e:Body></e:Envelope>`;
const RESPONSE = envelope(
  '<i:GetDataResponse><i:GetDataResult><i:Content>&lt;Report/&gt;</i:Content></i:GetDataResult></i:GetDataResponse>',
);
const FAULT = envelope(
  '<e:Fault><e:Code><e:Value>e:Sender</e:Value><e:Subcode><e:Value>i:NoDataFound</e:Value></e:Subcode></e:Code><e:Reason><e:Text xml:lang="sv">Inget</e:Text></e:Reason></e:Fault>',
);
const acknowledgement = (code) =>
  `<AcknowledgementDocument><DocumentIdentification v="saved"/><ReceivingDocumentIdentification v="old"/><Reason><ReasonCode v="${code}"/></Reason></AcknowledgementDocument>`;

t.test('a saved response comes after the login, in a fresh envelope, and counts as OK', async (t) => {
  for (const [text, content] of [
    [DOCUMENT, DOCUMENT],
    [RESPONSE, '<Report/>'],
  ]) {
    const sandbox = await replaying({ text });
    const before = Date.now();
    const reply = await post(sandbox.infsUrl, request());
    matches(t, reply, { status: 200, content, Header: { RelatesTo: 'urn:uuid:now' } });
    t.ok(Date.parse(reply.Header.Security.Timestamp.Created) >= before);
    lacks(t, reply.text, '2020-01-01');
    matches(t, await lastEntry(sandbox), { outcome: 'OK', failed: false, rule: { index: 0 } });
    const refused = await post(sandbox.infsUrl, request(undefined, { password: 'wrong' }));
    t.equal(refused.fault, 'UnknownUserOrInvalidCredentials');
  }
});

t.test('a saved fault keeps its namespaces, and takes the SOAP version of the request', async (t) => {
  const sandbox = await replaying({ text: FAULT });
  const reply = await post(sandbox.infsUrl, request());
  matches(t, reply, {
    status: 500,
    fault: 'NoDataFound',
    reason: 'Inget',
    Header: { RelatesTo: 'urn:uuid:now' },
  });
  t.match(reply.text, /<e:Fault [^>]*xmlns:i="http:\/\/www.basse.eu\/information-service-1.0"/);
  matches(t, await lastEntry(sandbox), { outcome: 'NoDataFound', failed: true });
  const old = uploadEnvelope('brp1', '<a/>').replace(
    /http:\S+soap-envelope/,
    'http://schemas.xmlsoap.org/soap/envelope/',
  );
  const converted = await post(sandbox.msgsUrl, old, { 'content-type': 'text/xml' });
  matches(t, converted, { status: 500, fault: 'NoDataFound', Fault: { faultstring: 'Inget' } });
});

t.test('a saved acknowledgement goes to the mailbox, and names the upload', async (t) => {
  for (const [code, verdict] of [
    ['A01', 'accepted'],
    ['A02', 'rejected'],
  ]) {
    const sandbox = await replaying({ text: acknowledgement(code) });
    const document = await sandbox.example('BITI', { format: 'document' });
    const result = await upload(sandbox, 'brp1', document);
    matches(t, result, {
      resultCode: 'MESSAGE_RECEIVED',
      reasons: [code],
      acknowledgement: {
        DocumentIdentification: { v: 'saved' },
        ReceivingDocumentIdentification: { v: parse(document).DocumentIdentification.v },
      },
    });
    matches(t, await lastEntry(sandbox), { acknowledgement: verdict, failed: code === 'A02' });
    matches(t, await sandbox.mailbox('brp1'), [{ dataFlow: 'ACK' }]);
  }
});

t.test('a rule passes over a service that could not give its document', async (t) => {
  const sandbox = await replaying({ text: RESPONSE });
  t.equal((await post(sandbox.msgsUrl, uploadEnvelope('brp1', '<a/>'))).resultCode, 'UNRESOLVED_DATA_FLOW');
  const json = await replaying({ text: '[{"a":1}]' });
  t.equal((await post(json.infsUrl, request())).fault, 'InsufficientPrivileges');
  const reply = await fetch(`${json.openDataUrl}/EXP14/Prices`);
  t.strictSame(
    [reply.headers.get('content-type'), await reply.json()],
    ['application/json; charset=utf-8', [{ a: 1 }]],
  );
});

t.test('a guest logs in with any password, and parameters match the whole request', async (t) => {
  const when = { user: 'acme', sender: '11XSTRANGER----1', parameters: { DataFlow: 'IM', MBA: ['b', 'a'] } };
  const sandbox = await mock.sandbox({
    guests: ['acme', 'brp1'],
    rules: [{ when, respond: { document: { text: DOCUMENT } } }],
  });
  const ask = (attributes, user = 'acme') =>
    post(sandbox.infsUrl, request(attributes, { user, password: 'any' }));
  t.equal((await ask({ MBA: ['a', 'b'], DataFlow: 'IM' })).status, 200);
  for (const more of [{ MBA: 'a' }, { MBA: ['a', 'b'], Currency: 'EUR' }])
    matches(t, await ask({ DataFlow: 'IM', ...more }), {
      fault: 'InsufficientPrivileges',
      explanation: /is a guest/,
    });
  t.equal(
    (await ask({}, 'brp1')).fault,
    'UnknownUserOrInvalidCredentials',
    "the market's own keeps its password",
  );
});

t.test('a file lies beside its scenario, in any encoding', async (t) => {
  const encodings = {
    'utf-16.xml': Buffer.from(
      `\ufeff${DOCUMENT.replace('utf-8', 'utf-16').replace('\n', '\r\n')}`,
      'utf16le',
    ),
    'latin.xml': Buffer.from(DOCUMENT.replace('utf-8', 'ISO-8859-1'), 'latin1'),
  };
  const rules = Object.keys(encodings).map((file) => ({ times: 1, respond: { document: { file } } }));
  const sandbox = await mock.sandbox(
    join(folder(t, { ...encodings, 's.json': JSON.stringify({ rules }) }), 's.json'),
  );
  for (const file of Object.keys(encodings))
    t.equal((await post(sandbox.infsUrl, request())).content, DOCUMENT, file);
});

t.test('a mistake is named as the scenario loads', async (t) => {
  const sandbox = await mock.sandbox();
  for (const [respond, words] of [
    [{ document: { file: 'package.json' } }, 'came over HTTP'],
    [{ document: {} }, 'needs file or text'],
    [{ document: { text: '<a>\n<b></a>' } }, 'cannot be replayed. Line 2'],
    [{ document: { text: 'saved.xml' } }, 'neither XML nor JSON'],
    [{ document: { text: '<a/>' }, fault: 'BadRequest' }, 'cannot go with fault'],
  ]) {
    const { status, body } = await control(sandbox, 'PUT', '/scenario', { rules: [{ respond }] });
    matches(t, { status, error: body.error }, { status: 400, error: containing(words) });
  }
  const page = await replaying({ text: '<p>Down', status: 503, headers: { 'Retry-After': '9' } });
  const reply = await fetch(page.infsUrl, {
    method: 'POST',
    body: request(),
    headers: { 'content-type': SOAP_12 },
  });
  t.strictSame([reply.status, reply.headers.get('retry-after'), await reply.text()], [503, '9', '<p>Down']);
});
