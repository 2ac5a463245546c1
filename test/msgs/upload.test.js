import { readFileSync } from 'node:fs';
import t from 'tap';
import { escape, post, security, upload, uploadEnvelope } from '../support/client.js';
import { matches } from '../support/match.js';
import { folder, start } from '../support/mock.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, parties, reci, repeat } from '../support/reports.js';
import { ownSchema, schemaErrors } from '../support/schemas.js';

t.test('a trade is received, acknowledged and shows in BIT', async (t) => {
  const mock = await start(t);
  const result = await upload(
    mock,
    'brp1',
    biti({ header: { DocumentIdentification: 'a&amp;b', DocumentVersion: 3 } }),
  );
  matches(t, result, {
    status: 200,
    resultCode: 'MESSAGE_RECEIVED',
    messageId: /^\w+$/,
    acknowledgementId: undefined,
    explanation: null,
  });
  matches(t, result.acknowledgement, {
    root: 'AcknowledgementDocument',
    SenderIdentification: { v: '44X-00000000004B' },
    SenderRole: { v: 'A05' },
    ReceiverIdentification: { v: parties.brp1.code, codingScheme: 'A01' },
    ReceiverRole: { v: 'A08' },
    ReceivingDocumentIdentification: { v: 'a&b' },
    ReceivingDocumentVersion: { v: '3' },
    ReceivingDocumentType: { v: 'A01' },
  });
  t.strictSame(result.reasons, ['A01']);
  t.strictSame(await bilateral(mock), repeat(96, 5 * MWH));
});

t.test('each result code has a real cause, and a refusal stores nothing', async (t) => {
  const mock = await start(t);
  const before = await bilateral(mock);
  const header = { DocumentIdentification: 'same-id' };
  const cases = [
    [
      'NOT_VALID_DATA_FLOW',
      biti({ header }).replace('</Period>', ''),
      /not well-formed.*line \d+, column \d+/,
    ],
    ['NOT_VALID_DATA_FLOW', '', /empty/],
    ['NOT_VALID_DATA_FLOW', biti({ header }).replace('?>', '?><!DOCTYPE a>'), /DOCTYPE/],
    [
      'NOT_VALID_DATA_FLOW',
      biti({ header: { ...header, ProcessType: undefined } }),
      /^ProcessType is missing.*line 6,/,
    ],
    ['NOT_VALID_DATA_FLOW', biti({ header, values: repeat(96, '1,5') }), /decimal point, not a comma/],
    [
      'NOT_VALID_DATA_FLOW',
      biti({ header: { DocumentIdentification: crypto.randomUUID() } }),
      /at most 35 characters.*line 3,/,
    ],
    ['UNRESOLVED_DATA_FLOW', '<Invoice/>', /no "Invoice" in no namespace/],
    [
      'UNRESOLVED_DATA_FLOW',
      biti({ header }).replace(':4:1', ':3:3'),
      /namespace must be urn:entsoe.eu:wgedi:ess:scheduledocument:4:1/,
    ],
    [
      'UNRESOLVED_DATA_FLOW',
      biti({ header: { ...header, ProcessType: 'A17' } }),
      /BITI \([^)]+\) has A01 \([^)]+\) with Z05 \([^)]+\) or A59/,
    ],
    [
      'DIRECTION_UNRESOLVED',
      biti({ header: { ...header, ReceiverIdentification: parties.brp2 } }),
      /Use 44X-00000000004B/,
    ],
    [
      'DIRECTION_UNRESOLVED',
      biti({
        header: { ...header, ReceiverIdentification: { code: '44X-0000000004B', codingScheme: 'A01' } },
      }),
      /this has 15/,
    ],
    [
      'DIRECTION_UNRESOLVED',
      biti({ header: { ...header, ReceiverIdentification: parties['selecting-service'] } }),
      /Use 44X/,
    ],
    ['USER_IS_NOT_SENDER', biti({ header, from: 'brp2' }), /may write for 44X-MOCK-BRP1/],
  ];
  // A53 is a wrong receiver, A78 a wrong sender, and A94 a document that cannot be processed.
  const causes = { DIRECTION_UNRESOLVED: 'A53', USER_IS_NOT_SENDER: 'A78' };
  for (const [resultCode, document, explanation] of cases) {
    const result = await upload(mock, 'brp1', document);
    matches(
      t,
      result,
      { status: 200, resultCode, explanation, reasons: ['A02', causes[resultCode] ?? 'A94'] },
      `${resultCode} ${explanation}`,
    );
    t.equal(result.acknowledgement.DocumentIdentification.v, result.acknowledgementId);
  }
  t.strictSame(await bilateral(mock), before);
  t.strictSame(await mock.mailbox('brp2'), [], 'the party that was claimed hears nothing');
  for (const { content } of await mock.mailbox('brp1'))
    t.equal(schemaErrors(content, ownSchema('acknowledgement')), undefined);

  matches(
    t,
    await upload(mock, 'brp1', biti({ header })),
    { resultCode: 'MESSAGE_RECEIVED' },
    'a refusal does not use up its id',
  );
  matches(t, await upload(mock, 'brp1', biti({ header, values: repeat(96, 9) })), {
    resultCode: 'NOT_UNIQUE_MESSAGE',
    reasons: ['A02', 'A51'],
  });
  t.strictSame(await bilateral(mock), repeat(96, 5 * MWH));
  matches(
    t,
    await upload(mock, 'brp2', biti({ header, from: 'brp2' })),
    { resultCode: 'MESSAGE_RECEIVED' },
    'ids are per sender',
  );
});

t.test('of identical uploads at once, one is received', async (t) => {
  const mock = await start(t);
  // The long one is read in a worker, so its checks interleave.
  for (const padding of ['', `<!--${'x'.repeat(100_000)}-->`]) {
    const envelope = uploadEnvelope('brp1', biti() + padding);
    const results = await Promise.all(repeat(6).map(() => post(mock.msgsUrl, envelope)));
    t.strictSame(results.map(({ resultCode }) => resultCode).sort(), [
      'MESSAGE_RECEIVED',
      ...repeat(5, 'NOT_UNIQUE_MESSAGE'),
    ]);
  }
});

t.test('logins', async (t) => {
  const users = { reader: { password: 'Read0nly!', parties: ['brp1'], externalInterface: 'read' } };
  const mock = await start(t, { market: { extends: 'default', users } });
  const refused = { status: 500, fault: 'FailedAuthentication' };
  matches(t, await upload(mock, 'brp1', biti(), { password: 'wrong' }), {
    ...refused,
    explanation: /password of "brp1" is wrong/,
  });
  matches(t, await upload(mock, 'nobody', biti()), { ...refused, explanation: /no user "nobody"/ });
  matches(t, await post(mock.msgsUrl, uploadEnvelope('brp1', biti()).replace(security('brp1'), '')), {
    ...refused,
    explanation: /Security header/,
  });
  matches(t, await upload(mock, 'reader', biti(), { password: 'Read0nly!', party: 'brp1' }), {
    resultCode: 'USER_IS_NOT_SENDER',
    explanation: /right to write/,
  });
  matches(t, await upload(mock, 'noaccess', biti(), { party: 'brp1' }), { resultCode: 'USER_IS_NOT_SENDER' });
  t.strictSame((await upload(mock, 'provider', biti(), { party: 'brp1' })).reasons, ['A01']);
  t.strictSame((await upload(mock, 'provider', reci(), { party: 'dso1' })).reasons, ['A01']);
  t.strictSame((await upload(mock, 'datahub', reci())).reasons, ['A01'], 'the login picks the mailbox');
  t.equal((await mock.mailbox('dso1')).length, 1);
});

t.test('an alternative code goes only with its own scheme', async (t) => {
  const mock = await start(t);
  const from = async (code, codingScheme, header) =>
    (
      await upload(
        mock,
        'brp1',
        biti({ header: { SenderIdentification: { code, codingScheme }, ...header } }),
      )
    ).resultCode;
  t.equal(await from('61100', 'NSE', { DocumentIdentification: 'one' }), 'MESSAGE_RECEIVED');
  t.equal(await from('61100', 'A01'), 'USER_IS_NOT_SENDER');
  t.equal(await from(parties.brp1.code, 'NSE'), 'USER_IS_NOT_SENDER');
  t.equal(
    await from(parties.brp1.code, 'A01', { DocumentIdentification: 'one' }),
    'NOT_UNIQUE_MESSAGE',
    'both codes are one sender',
  );
  t.strictSame(
    (await upload(mock, 'brp1', biti({ series: [{ InParty: { code: '61100', codingScheme: 'NSE' } }] })))
      .reasons,
    ['A01'],
  );
});

t.test('a client generated from another WSDL works too', async (t) => {
  const mock = await start(t);
  const soap11 = (body) =>
    `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Header>${security('brp1')}</e:Header><e:Body>${body}</e:Body></e:Envelope>`;
  const send = (body, url = mock.msgsUrl) =>
    post(url, soap11(body), { 'content-type': 'text/xml', soapaction: '""' });

  const escaped = await send(
    `<m:uploadRequest xmlns:m="urn:other"><data><xml>\n${escape(biti().replace('utf-8', 'utf-16'))}</xml></data></m:uploadRequest>`,
  );
  matches(t, escaped, {
    resultCode: 'MESSAGE_RECEIVED',
    findings: null,
    text: /soap\/envelope\/[^]*<uploadResponse xmlns="urn:other">\s*<result_code xmlns="">/,
  });
  t.match(escaped.headers.get('content-type'), /^text\/xml/);
  matches(
    t,
    await send(
      `<uploadRequest><![CDATA[${biti()}]]></uploadRequest>`,
      mock.msgsUrl.replace('MSGS/', 'msgs/v1/'),
    ),
    { resultCode: 'MESSAGE_RECEIVED' },
  );
  matches(
    t,
    await send(`<uploadRequest><Content>${biti().replace(/<\?.*\?>/, '')}</Content></uploadRequest>`),
    {
      fault: 'InvalidXml',
      explanation: /CDATA/,
    },
  );
  matches(t, await send('<download/>'), { status: 500, fault: 'InvalidXml', text: /<faultcode/ });
  matches(t, await post(mock.msgsUrl, biti()), {
    fault: 'InvalidXml',
    explanation: /only as text inside a SOAP envelope/,
  });
  matches(t, await post(mock.msgsUrl, soap11(''), { 'content-type': 'application/json' }), { status: 415 });
});

t.test('what is doubtful is a finding, and a refusal under --strict', async (t) => {
  const [lenient, strict] = [await start(t), await start(t, { strict: true })];
  const cases = [
    ['brp1', () => biti().replace('<MeasurementUnit', '<Colour v="red"/><MeasurementUnit'), /no Colour/],
    ['brp1', () => biti({ header: { ProcessType: 'Z05' } }), /Z05 was used until October 2025/],
    ['brp1', () => biti().replace('44X-00000000004B', '44x-00000000004B'), /small letters/],
    ['dso1', () => reci({ values: repeat(96, 7) }), /Consumption is not negative/],
  ];
  for (const [user, document, words] of cases) {
    matches(t, await upload(lenient, user, document()), { reasons: ['A01'], findings: words });
    matches(t, await upload(strict, user, document()), {
      resultCode: 'NOT_VALID_DATA_FLOW',
      explanation: words,
    });
  }
});

t.test("--schemas puts the user's XSD in place of ours, for its namespace alone", async (t) => {
  const copy = (name) => readFileSync(ownSchema(name), 'utf8');
  const official = copy('schedule').replace(
    'name="SubjectParty" type="Party" minOccurs="0"',
    'name="SubjectParty" type="Party"',
  );
  const schemas = folder(t, {
    'ess.xsd': official,
    'entsoe.xsd': copy('entsoe'),
    'values.xsd': copy('values'),
  });
  const mock = await start(t, { schemas });
  matches(t, await upload(mock, 'brp1', biti()), {
    resultCode: 'NOT_VALID_DATA_FLOW',
    explanation: /SubjectParty/,
  });
  const complete = () => biti({ header: { SubjectParty: parties.brp1 } });
  t.strictSame((await upload(mock, 'brp1', complete())).reasons, ['A01']);
  matches(t, await upload(mock, 'brp1', complete().replace('<Period>', '<Colour/><Period>')), {
    resultCode: 'NOT_VALID_DATA_FLOW',
  });
  t.strictSame((await upload(mock, 'dso1', reci())).reasons, ['A01']);

  await t.rejects(
    start(t, { schemas: folder(t, { 'ess.xsd': official }) }),
    /ess\.xsd: is not a usable schema/,
  );
  await t.rejects(start(t, { schemas: folder(t) }), /holds no XSD/);
});
