import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { edifactSessions } from '../channels/edifact-session.js';
import { ask, everyAnswer, RESOLUTIONS, startUnlimited } from '../infs/support/ask.js';
import { partiesOf, post, upload, uploadEnvelope } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { ROOT, folder } from '../support/mock.js';
import { changed, compare, compareTexts, unlike } from '../support/recordings.js';

const mock = await startUnlimited(t);
const openMail = edifactSessions(t);
const text = async (...request) => (await ask(...request)).text;
const scenarioFile = (t, scenario) => join(folder(t, { 's.json': JSON.stringify(scenario) }), 's.json');

async function noDifference(t, texts, args) {
  const result = await compareTexts(t, texts, args);
  t.strictSame(
    [unlike(result), result.stderr, result.code, result.reports.length],
    [[], '', 0, texts.length],
  );
  return result.stdout;
}

async function contents(sandbox, resolutions) {
  const all = [];
  for await (const { content } of everyAnswer(sandbox, resolutions)) all.push(content);
  return all;
}

t.test('no response of ours differs, in any flow, role or resolution', async (t) => {
  await noDifference(t, await contents(mock, RESOLUTIONS));
  const earlier = await mock.sandbox({
    clock: { now: '2025-06-03T09:00:00Z' },
    settings: { realism: 'all' },
  });
  const days = await Promise.all(
    ['MPR', 'REC', 'RPM', 'BIT', 'IM'].map((flow) => text(mock, 'brp1', flow, { TimeResolution: 'PT15M' })),
  );
  await noDifference(t, [...(await contents(earlier)), ...days]);
});

t.test('nor under the quirks and settings that compare is told of', async (t) => {
  const scenario = { quirks: 'all', settings: { consumptionSign: 'positive', paymentSign: 'positive' } };
  const sandbox = await mock.sandbox(scenario);
  const days = await Promise.all(
    ['REC', 'RPM', 'IM', 'MIM'].map((flow) => text(sandbox, 'brp1', flow, { TimeResolution: 'PT15M' })),
  );
  await noDifference(t, [...(await contents(sandbox)), ...days], ['--scenario', scenarioFile(t, scenario)]);
});

t.test('no fault or upload result of ours differs', async (t) => {
  const { respond } = JSON.parse(readFileSync(join(ROOT, 'dist', 'scenario.schema.json'))).properties.rules
    .items.properties;
  const forced = ['fault', 'resultCode'].flatMap((key) =>
    respond.properties[key].enum.map((it) => ({ [key]: it })),
  );
  const soap12 = uploadEnvelope('brp1', '<a/>');
  const soap11 = soap12.replace(/http:\S+soap-envelope/, 'http://schemas.xmlsoap.org/soap/envelope/');
  const addressed = soap12.replace(
    '</soap:Header>',
    '<Action xmlns="http://www.w3.org/2005/08/addressing">a</Action>$&',
  );
  const strange = soap12.replace('</soap:Header>', '<x xmlns="urn:x" soap:mustUnderstand="1"/>$&');
  const texts = [];
  const sandbox = await mock.sandbox();
  for (const each of forced) {
    await sandbox.use({ rules: [{ respond: each }] });
    texts.push(await text(sandbox, 'brp1', 'ARE'));
    for (const [body, type] of [[soap12], [addressed], [soap11, { 'content-type': 'text/xml' }]])
      texts.push((await post(sandbox.msgsUrl, body, type)).text);
  }
  for (const url of [mock.infsUrl, mock.msgsUrl])
    for (const body of ['<a', strange]) texts.push((await post(url, body)).text);
  await noDifference(t, texts);
});

t.test('nothing in a mailbox differs', async (t) => {
  const { mock: sandbox, send } = await openMail(t);
  const flows = 'BITI PXTI PXFI EPFI SPTI PRPI ACRI REPI RPMI RECI MGXI DERI MGRI PRUI CONI BTRI'.split(' ');
  for (const flow of flows) {
    const envelope = await sandbox.example(flow);
    const fresh = envelope.replace(/[0-9a-f]{32}/, 'another');
    for (const body of [envelope, envelope, fresh.replace(/PT15M|PT1H/, 'PT5M')])
      await post(sandbox.msgsUrl, body);
  }
  for (const flow of ['PLSI', 'LPRI', 'FLSI']) {
    const edits = [
      ['', ''],
      [/UNZ\+1/, 'UNZ+7'],
      [/LOC\+239\+\w+/, 'LOC+239+QQQ'],
      [/QTY\+\d+:/, '$&x'],
    ];
    for (const [from, to] of edits) await send((await sandbox.example(flow)).replace(from, to));
  }
  await sandbox.clock.advance('P2D');
  const parties = Object.keys(await partiesOf(mock));
  const messages = (await Promise.all(parties.map((party) => sandbox.mailbox(party)))).flat();
  const kinds = new Set(messages.map(({ dataFlow }) => dataFlow));
  t.strictSame([...kinds].sort(), ['ACK', 'APERAK', 'BICO', 'CONTRL', 'MGCO', 'MGIO', 'SERO', 'UTILTS-ERR']);
  // Results are long, and all of a kind are alike.
  const seen = {};
  const some = messages.filter(
    ({ dataFlow }) => (seen[dataFlow] = (seen[dataFlow] ?? 0) + 1) <= (/SERO|MGIO/.test(dataFlow) ? 6 : 99),
  );
  const stdout = await noDifference(
    t,
    some.map(({ content }) => content),
  );
  for (const kind of ['positive', 'negative']) matches(t, stdout, containing(`${kind} acknowledgement`));
});

t.test("the last release's acknowledgement has the wrong namespace", async (t) => {
  const { code, stdout } = await compare([join(ROOT, 'test', 'fixtures', 'acknowledgement-of-1.0.xml')]);
  t.equal(code, 1);
  t.match(
    stdout,
    /namespace urn:entsoe.eu:wgedi:acknowledgementdocument:6:0\. The mock has urn:entsoe.eu:wgedi:acknowledgement:acknowledgementdocument:6:0\.\n {4}Refutes msgs-positive-ack /,
  );
});

const trades = await text(mock, 'brp1', 'BIT');
const consumption = await text(mock, 'brp1', 'REC');
const fault = await text(mock, 'brp1', 'IM', { Currency: 'USD' });
const uploaded = await upload(mock, 'brp1', await mock.example('BITI', { format: 'document' }));
const [acknowledgement, confirmation] = (await mock.mailbox('brp1')).map(({ content }) => content);
const { answers } = await (await openMail(t)).send(await mock.example('LPRI'));
const aperak = answers.find(({ dataFlow }) => dataFlow === 'APERAK').content;

t.test('each kind of difference is found, alone, and with its row', async (t) => {
  const cases = [
    [
      trades,
      /scheduledocument:4:1"(?=>)/,
      'scheduledocument:5:0"',
      /namespace \S+:5:0\. The mock has \S+:4:1/,
      'infs-names',
    ],
    [trades, '<Domain', '<Extra v="1"/>$&', /Document\/Extra: eSett sends this element/, 'infs-flows'],
    [trades, /<MeasurementUnit.*/, '', /MeasurementUnit: eSett leaves this element out/, 'infs-flows'],
    [trades, /<Domain.*/, '$&$&', /Domain: eSett repeats/, 'infs-flows'],
    [trades, '<Qty ', '$&unit="x" ', /Qty\/@unit: eSett sends this attribute/, 'infs-flows'],
    [
      trades,
      /(<InArea v="[^"]*") codingScheme="A01"/,
      '$1',
      /InArea\/@codingScheme: eSett leaves out/,
      'infs-flows',
    ],
    [trades, /(<InArea.*)\s*(<OutArea.*)/, '$2$1', /puts OutArea before InArea/, 'infs-schemas'],
    [
      trades,
      'ObjectAggregation v="A01"',
      'ObjectAggregation v="A03"',
      /eSett has A03\. The mock has A01\./,
      'infs-flows',
    ],
    [trades, '"MWH"', '"KWH"', /eSett has KWH\. The mock has MWH\./, 'infs-flows'],
    [
      trades,
      '44X-00000000004B',
      '44X-00000000009Z',
      /SenderIdentification\/@v: eSett has another code/,
      'infs-flows',
    ],
    [trades, /Qty v="[^"]*/, 'Qty v="1,5', /with a decimal comma/, 'infs-numbers'],
    [trades, /Qty v="[^"]*/, 'Qty v="1.500', /with zeros at the end/, 'infs-numbers'],
    [trades, /Qty v="[^"]*/, 'Qty v="1E-6', /with an exponent/, 'infs-numbers'],
    [trades, /Qty v="[^"]*/, 'Qty v="0.1234567', /more than 6 decimals/, 'infs-numbers'],
    [
      trades,
      /(CreationDateTime v="[^"]*)Z/,
      '$1+01:00',
      /writes yyyy-MM-ddTHH:mm:ss\+hh:mm\. The mock writes yyyy-MM-ddTHH:mm:ssZ/,
      'infs-examples',
    ],
    [trades, /<u:Expires>.*/, '', /Timestamp\/Expires: eSett leaves/, 'infs-soap'],
    [
      consumption,
      'listAgencyIdentifier="260"',
      'listAgencyIdentifier="6"',
      /eSett has 6\. The mock has 260/,
      'infs-flows',
    ],
    [fault, /<s:Detail>[^]*<\/s:Detail>/, '', /Fault\/Detail: eSett leaves/, 'infs-fault-xml'],
    [fault, 's:Sender', 's:Receiver', /eSett has Receiver\. The mock has Sender/, 'infs-fault-xml'],
    [
      fault,
      /xmlns:f="[^"]*/,
      'xmlns:f="urn:faults',
      /namespace of its code: eSett has urn:faults/,
      'infs-fault-xml',
    ],
    [uploaded.text, 'MESSAGE_RECEIVED', 'QUEUED', /result_code: eSett has QUEUED/, 'msgs-flows'],
    [uploaded.text, /<message_id.*/, '', /message_id: eSett leaves/, 'msgs-wsdl'],
    [
      acknowledgement,
      /<ReasonCode.*/,
      '$&<ReasonText v="Fine"/>',
      /ReasonText: eSett sends/,
      'msgs-positive-ack',
    ],
    [
      confirmation,
      /"A0[67]"(?= \/>\s*<\/Reason)/,
      '"B08"',
      /ReasonCode\/@v: eSett has B08/,
      'msgs-reason-codes',
    ],
    [aperak, /DOC\+[^']*'/, '', /APERAK\/DOC: eSett leaves/, 'edifact-layouts'],
  ];
  const { code, reports } = await compareTexts(
    t,
    cases.map(([original, from, to]) => changed(original, from, to)),
  );
  t.equal(code, 1);
  cases.forEach(([, , , words, row], index) =>
    t.match(
      reports[index],
      new RegExp(`: 1 difference\n.*${words.source}.*\n    Refutes ${row} in docs/fidelity.md.\n$`),
    ),
  );
  const { stdout } = await compareTexts(t, [changed(fault, /BadRequest/g, 'QuotaExceeded')]);
  t.match(stdout, /the fault QuotaExceeded. The mock has none of that name.\n {4}Refutes infs-fault-names/);
});

t.test('a difference names the setting that ends it', async (t) => {
  const quirks = [
    'splitPeriods',
    'omittedPositions',
    'secondsInIntervals',
    'fractionalSeconds',
    'utf16Declaration',
    'pt60m',
  ];
  const cases = [
    ...quirks.map((quirk) => [
      { quirks: [quirk] },
      quirk === 'omittedPositions' ? 'IBA' : 'IM',
      `quirks: [${quirk}]`,
    ]),
    [{ quirks: ['yearOneRegistration'] }, 'REC', 'quirks: [yearOneRegistration]'],
    [{ settings: { consumptionSign: 'positive' } }, 'REC', 'settings: { consumptionSign: positive }'],
    [
      { settings: { paymentSign: 'positive' } },
      'IM',
      'settings: { inQty: surplus } or { paymentSign: positive }, but not both',
    ],
  ];
  const texts = [];
  for (const [scenario, flow] of cases)
    texts.push(
      await text(await mock.sandbox(scenario), 'brp1', flow, {
        TimeResolution: scenario.settings ? 'PT15M' : 'PT1H',
      }),
    );
  const { reports } = await compareTexts(t, texts);
  cases.forEach(([, , setting], index) => {
    const named = [...reports[index].matchAll(/fidelity.md.(.*)/g)].map(([, it]) => it);
    t.strictSame([...new Set(named)], [` To match eSett: ${setting}`]);
  });
});

t.test('no report holds a quantity, a party code, a name or a login', async (t) => {
  const secret = fc.oneof(
    fc.stringMatching(/^[1-9]\d{2,5}\.\d{2,7}$/),
    fc.stringMatching(/^\d\dX[A-Z0-9-]{13}$/),
    fc.stringMatching(/^[1-9]\d{4}(\d{8})?$/),
    fc.stringMatching(/^[QXZ]{3}$/),
    fc.stringMatching(/^[A-Z][a-zåäö]{4,9} (Kraft|Energia) (AB|Oy)$/),
    fc.stringMatching(/^[a-z]{3,6}[._@][a-z]{3,6}\d$/),
  );
  const originals = [trades, consumption, fault, uploaded.text, acknowledgement, confirmation].map((it) =>
    it.replace(/(<(Interval|ObservationIntervalObservationPeriod)>[^]*?<\/\2>)(\s*<\2>[^]*?<\/\2>)+/g, '$1'),
  );
  // Any value at all is replaced, but for the namespaces and the protocol's own names.
  const VALUE =
    /(?<= (?:v|codingScheme|\w+Identifier)=")[^"]*|(?<=<(?!(?:s:Value|result_code|Content))[^<>/]+>)[^<>\s][^<>]*(?=<\/)/g;
  const samples = fc.sample(
    fc.tuple(fc.constantFrom(...originals), secret, fc.nat(), fc.integer({ min: 1, max: 4 })),
    { seed: 1, numRuns: 200 },
  );
  const texts = samples.map(([original, value, first, step]) => {
    let index = first;
    return changed(original, VALUE, (it) => (index++ % step === 0 || index === first + 1 ? value : it));
  });
  const { stdout, stderr, reports } = await compareTexts(t, texts);
  t.strictSame([stderr, reports.length], ['', texts.length]);
  t.ok(reports.filter((it) => it.includes('Refutes')).length > texts.length / 2, 'most of them differ');
  t.strictSame(
    samples.map(([, value]) => value).filter((value) => stdout.includes(value)),
    [],
  );
  const parties = Object.values(await partiesOf(mock));
  t.strictSame(
    parties.flatMap(({ id, code, name }) => [id, code, name]).filter((it) => stdout.includes(it)),
    [],
  );

  const [{ code }] = parties.filter(({ id }) => id === 'brp1');
  const named = folder(t, { [`20251110_ACK_${code}.xml`]: changed(acknowledgement, ':6:0', `:${code}`) });
  lacks(t, (await compare([named])).stdout, code);
  matches(t, (await compare([named, '--file-names'])).stdout, containing(`ACK_${code}.xml`));
});

t.test('what is not from eSett is passed over, and what cannot be read is named', async (t) => {
  const others = await Promise.all(
    ['IM', 'BITI', 'RECI', 'LPRI', 'PollForData', 'GLEB-A'].map((flow) => mock.example(flow)),
  );
  const passed = await compareTexts(t, others);
  t.strictSame([passed.code, passed.reports.filter((it) => it.includes('not compared')).length], [2, 6]);
  const broken = await compareTexts(t, [acknowledgement.replace('</Reason>', ''), 'words', acknowledgement]);
  matches(t, broken, {
    code: 2,
    stderr: /00000\.xml:\d+: .*\n.*00001\.xml: is neither/,
    stdout: /2 could not be read/,
  });
  matches(t, await compare([folder(t)]), { code: 2, stderr: /holds no recording/ });
});
