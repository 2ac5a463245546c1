import t from 'tap';
import { containing, lacks, matches } from '../support/match.js';
import { NOW, PASSWORD, control, start } from '../support/mock.js';
import { FINGRID, HOUR, basic, documentOf, seriesOf, submit } from './transparency-client.js';

const storedIn = async (mock) => (await control(mock, 'GET', '/transparency/documents')).body.length;
const ruled = (t, respond) =>
  start(t, { scenario: { rules: [{ when: { service: 'transparency', dataFlow: 'GLEB-A' }, respond }] } });

t.test('the acknowledgement and the journal', async (t) => {
  const mock = await start(t);
  const { status, text, ack } = await submit(mock, documentOf('F', { header: { mRID: 'f-1' } }));
  t.equal(status, 200);
  matches(t, text, containing('xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:7:0"'));
  matches(t, ack, {
    createdDateTime: NOW,
    'sender_MarketParticipant.mRID': '10X1001A1001A450',
    'sender_MarketParticipant.marketRole.type': 'A32',
    'receiver_MarketParticipant.mRID': FINGRID,
    'receiver_MarketParticipant.marketRole.type': 'A04',
    'received_MarketDocument.mRID': 'f-1',
    'received_MarketDocument.revisionNumber': '1',
    'received_MarketDocument.type': 'A15',
    'received_MarketDocument.createdDateTime': '2025-11-10T08:30:00Z',
  });

  const xml = documentOf('B', { series: { blockBid: 'A01' } });
  const line = xml.split('\n').findIndex((it) => it.includes('blockBid')) + 1;
  const explanation = `Rejected. blockBid is not used (article 12.3.b). (At blockBid in series s1: line ${line}, column 1 of the request.)`;
  t.equal((await submit(mock, xml)).explanation, explanation);
  const facts = { service: 'transparency', user: 'tso-fi', sender: 'tso-fi', role: 'A04', period: HOUR };
  matches(t, (await mock.journal()).entries, [
    {
      ...facts,
      dataFlow: 'GLEB-F',
      documentId: 'f-1',
      messageId: ack.mRID,
      acknowledgement: 'accepted',
      failed: false,
    },
    { ...facts, dataFlow: 'GLEB-B', acknowledgement: 'rejected', failed: true, explanation, line },
  ]);
});

t.test('an id that version 7.0 has no room for is still named', async (t) => {
  const mRID = '311f89f3-0000-415c-8fbc-c544a54b72eb';
  const { ack, causes } = await submit(
    await start(t),
    documentOf('B', { header: { mRID }, series: { mRID, priority: 1 } }),
  );
  t.strictSame(
    [ack['received_MarketDocument.mRID'], ack['received_MarketDocument.title']],
    [undefined, mRID],
  );
  t.strictSame(causes, [
    `A77 ${mRID.slice(0, 35)}: Series "${mRID}": priority is not used (article 12.3.b).`,
  ]);
});

t.test('only a TSO can log in, and no password is kept', async (t) => {
  const password = 'sä:la&sana';
  const mock = await start(t, {
    scenario: { market: { users: { grid: { password, parties: ['tso-fi'] } } } },
  });
  const send = (authorization) => submit(mock, documentOf('A'), { headers: { authorization } });
  const encode = (text, encoding) => `basic ${Buffer.from(text, encoding).toString('base64')}`;
  const refused = [
    '',
    `Bearer ${PASSWORD}`,
    `Basic tso-fi:${PASSWORD}`,
    encode(PASSWORD),
    basic('tso-fi', 'Wr0ng!'),
    basic('nobody'),
  ];
  for (const authorization of refused) {
    const { status, headers, text } = await send(authorization);
    t.strictSame([status, headers.get('www-authenticate').split(' ')[0], text], [401, 'Basic', '']);
  }
  matches(t, await send(basic('brp1')), { status: 403, explanation: /"brp1" acts for no TSO/ });
  t.equal(await storedIn(mock), 0);
  for (const encoding of ['utf8', 'latin1'])
    t.equal((await send(encode(`grid:${password}`, encoding))).verdict, 'A01');

  const { entries } = await mock.journal({ bodies: true });
  matches(t, entries.at(-1).request.body, containing('Balancing_MarketDocument'));
  for (const secret of [PASSWORD, 'Wr0ng!', password, basic('brp1').slice(6)])
    t.notOk(JSON.stringify(entries).includes(secret));
});

t.test('what cannot be read gets a negative acknowledgement', async (t) => {
  const mock = await start(t);
  for (const [body, cause] of [
    ['', /^A94: There is no XML/],
    [documentOf('A').slice(0, -30), /^A94: The XML is not well-formed/],
    [`<!DOCTYPE a []>${documentOf('A')}`, /^A94: A DOCTYPE/],
    ['<Schedule_MarketDocument/>', /^A94: The root is "Schedule_MarketDocument"/],
    [Buffer.from(documentOf('A', { header: { mRID: 'å' } }), 'latin1'), /^A94: The bytes are not UTF-8/],
  ])
    matches(t, await submit(mock, body), { status: 200, verdict: 'A02', causes: [cause] });
  matches(t, await submit(mock, Buffer.alloc(50 * 1024 * 1024 + 1)), {
    status: 413,
    explanation: /at most 50 MB/,
  });
});

t.test('encodings, line ends and prefixes make no difference', async (t) => {
  const mock = await start(t);
  const declared = (encoding, xml) => `<?xml version="1.0" encoding="${encoding}"?>\n${xml}`;
  const forms = [
    (xml) => `\uFEFF${xml.replaceAll('\n', '\r\n')}`,
    (xml) => Buffer.from(`\uFEFF${declared('utf-16', xml)}`, 'utf16le'),
    (xml) => Buffer.from(declared('ISO-8859-1', xml), 'latin1'),
    (xml) =>
      xml
        .replace(/<(\/?)/g, '<$1b:')
        .replace('xmlns=', 'xmlns:b=')
        .replaceAll('\n', ''),
  ];
  for (const [index, form] of forms.entries()) {
    const { verdict, ack } = await submit(mock, form(documentOf('B', { header: { mRID: `å-${index}` } })));
    t.strictSame([verdict, ack['received_MarketDocument.mRID']], ['A01', `å-${index}`]);
    const { body } = await control(mock, 'GET', `/transparency/documents/${ack.mRID}`);
    matches(t, body, containing(`>å-${index}<`));
    t.notMatch(body, /utf-16|8859/);
  }
});

t.test('a large document gets the same verdicts', async (t) => {
  const mock = await start(t);
  const bids = (change) => Array.from({ length: 2000 }, (_, i) => seriesOf('B', `bid-${i}`, change?.(i)));
  const send = (revisionNumber, all) =>
    submit(mock, documentOf('B', { header: { mRID: 'large', revisionNumber }, all }));
  t.strictSame((await send(1, bids())).causes, []);
  matches(t, (await send(2, bids().slice(1))).causes, { length: 1, 0: /^A52 bid-0/ });
  const comma = { point: { 'quantity.quantity': '1,5' } };
  matches(
    t,
    (
      await send(
        2,
        bids((i) => (i >= 1500 ? comma : {})),
      )
    ).causes,
    [/^A94 bid-1500: .*'1,5' is not a valid value/],
  );
  const { causes } = await send(
    2,
    bids(() => ({ series: { priority: 1 } })),
  );
  t.strictSame([causes.length, causes[0]], [501, '999: Only the first 500 errors are listed.']);
});

t.test('--strict refuses a finding', async (t) => {
  const mock = await start(t, { strict: true });
  const answer = await submit(mock, documentOf('F', { series: { cancelledTS: 'A02' } }));
  matches(t, answer, { verdict: 'A02', explanation: /A02 means no.*--strict/ });
  lacks(t, answer.text, 'strict');
  t.equal(await storedIn(mock), 0);
});

t.test('scenario rules', async (t) => {
  const negative = await ruled(t, {
    acknowledgement: { kind: 'negative', reasonCode: 'A57' },
    message: 'Too late',
  });
  matches(t, await submit(negative, documentOf('A')), {
    verdict: 'A02',
    causes: ['A57: Too late'],
    explanation: /rule 1/,
  });
  t.equal(await storedIn(negative), 0);
  matches(t, await submit(negative, documentOf('B')), { verdict: 'A01' }, 'another flow passes');

  for (const [respond, answer, stored] of [
    [{ acknowledgement: 'missing' }, { status: 202, text: /^$/ }, 1],
    [{ acknowledgement: 'doubled' }, { verdict: 'A01' }, 1],
    [{ acknowledgement: { kind: 'late', delay: '20ms' } }, { verdict: 'A01' }, 1],
    [{ http: 503 }, { status: 503 }, 0],
    [{ http: 503, processed: true }, { status: 503 }, 1],
  ]) {
    const mock = await ruled(t, respond);
    matches(t, await submit(mock, documentOf('A')), answer, JSON.stringify(respond));
    t.equal(await storedIn(mock), stored);
  }

  const late = await ruled(t, { acknowledgement: 'late' });
  const stop = new AbortController();
  const pending = submit(late, documentOf('A'), { signal: stop.signal }).catch(({ name }) => name);
  while ((await storedIn(late)) === 0);
  await submit(late, documentOf('B'));
  stop.abort();
  t.equal(await pending, 'AbortError', 'a late one is stored, and not yet answered');
});

t.test("a late acknowledgement follows the mock's clock", async (t) => {
  const mock = await ruled(t, { acknowledgement: 'late' });
  let answer;
  const pending = submit(mock, documentOf('A')).then((it) => (answer = it));
  while ((await storedIn(mock)) === 0);
  await mock.clock.advance('PT10M');
  await submit(mock, documentOf('B'));
  t.equal(answer, undefined);
  await mock.clock.advance('PT5M');
  matches(t, await pending, { verdict: 'A01' });
});

t.test("a doubled acknowledgement comes again in the TSO's mailbox", async (t) => {
  const mock = await ruled(t, { acknowledgement: 'doubled' });
  const { text } = await submit(mock, documentOf('A'));
  await submit(mock, documentOf('B'));
  matches(t, await mock.mailbox('tso-fi'), [{ dataFlow: 'ACK', content: text }]);
});
