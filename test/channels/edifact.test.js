import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { containing, matches } from '../support/match.js';
import { NOW, folder } from '../support/mock.js';
import { edifactSessions } from './edifact-session.js';
import { interchange, isWellFormed, loadshares, message, profile, segmentsOf } from './interchange.js';
import { documentOf, withChannels } from './support.js';
import { warmCli } from '../support/warm-cli.js';

t.setTimeout(240_000);
const open = edifactSessions(t);
const GOOD = interchange();
const VALUES = [
  { start: '2025-11-08T23:00Z', end: '2025-11-09T00:00Z', kwh: 453 },
  { start: '2025-11-09T00:00Z', end: '2025-11-09T01:00Z', kwh: 12.5 },
];

t.test('a load profile is stored, and answered with CONTRL and APERAK', async (t) => {
  const { send, series } = await open(t, { strict: true });
  const { entry, answers } = await send(GOOD);
  matches(t, entry, {
    dataFlow: 'LPRI',
    sender: 'dso2',
    senderCode: '62200',
    documentId: 'DOC1',
    period: '2025-11-08T23:00:00Z/2025-11-09T01:00:00Z',
    acknowledgement: 'accepted',
    failed: false,
  });
  const [contrl, aperak] = answers.map(({ content }) =>
    segmentsOf(content).map((it) => it.replace(/[\da-f]{14,}/, 'ID')),
  );
  t.strictSame(contrl, [
    'UNB+UNOC:3+71100:ZZ+62200:ZZ+251110:1000+ID++23-DDX-E31-S',
    'UNH+1+CONTRL:2:2:UN:EDIEL2',
    'UCI+REF1+62200:ZZ+71100:ZZ+1',
    'UNT+3+1',
    'UNZ+1+ID',
  ]);
  t.strictSame(aperak.slice(1, -1), [
    'UNH+1+APERAK:D:04A:UN:E5SE1B',
    'BGM+312+ID+9',
    'DTM+137:202511101000:203',
    'DTM+735:?+0100:406',
    'DOC+E31::260+DOC1',
    'NAD+MS+71100:SVK:260',
    'NAD+MR+62200:SVK:260',
    'NAD+DDX',
    'ERC+100::260',
    'FTX+AAO+++OK',
    'RFF+DM:ID-1',
    'RFF+ACW:T1',
    'UNT+13+1',
  ]);
  t.strictSame(await series(), [
    {
      dataFlow: 'LPRI',
      mga: 'se-north',
      product: 'Z04 Z51 Z02 Z55 Z04',
      sender: 'dso2',
      messageId: entry.messageId,
      documentId: 'DOC1',
      transactionId: 'T1',
      time: NOW,
      resolution: 'PT1H',
      values: VALUES,
    },
  ]);
  const again = await send(GOOD);
  t.strictSame([again.entry.outcome, again.verdict], ['NOT_UNIQUE_MESSAGE', 'CONTRL 1, APERAK 313 42']);
  const long = GOOD.replace('DOC1', 'D'.repeat(300));
  matches(
    t,
    [(await send(long)).entry, (await send(long)).entry],
    [{ explanation: /1 to 35/ }, { outcome: 'NOT_UNIQUE_MESSAGE' }],
  );
});

t.test('each flow has an example that is taken without a finding', async (t) => {
  for (const now of [NOW, '2025-12-31T23:30:00Z', '2026-03-30T09:00:00Z', '2022-06-01T09:00:00Z']) {
    const { mock, send, series } = await open(t, { now, strict: true });
    for (const dataFlow of ['PLSI', 'LPRI', 'FLSI']) {
      matches(t, (await send(await documentOf(mock, dataFlow))).entry, {
        dataFlow,
        acknowledgement: 'accepted',
      });
      // A load profile is one series of a day. The shares are a value for each of two BRPs.
      const [count, length] = dataFlow === 'LPRI' ? [1, 96] : [2, 1];
      matches(t, await series(`?dataFlow=${dataFlow}`), Array(count).fill({ dataFlow, values: { length } }));
    }
    await t.rejects(documentOf(mock, 'LPRI', 'dso1'), /Swedish DSO/);
  }
});

t.test('other separators, layouts and encodings give the same values', async (t) => {
  const { mock, send, series } = await open(t);
  const text = interchange([message(profile({ id: "Å?'s ???+?:" }))]);
  const translated = text.replace(/\?(.)|[:+.']/g, (all, released) =>
    released ? `#${released}` : { ':': '*', '+': ';', '.': ',', "'": '~' }[all],
  );
  for (const [name, content, findings = []] of [
    ['as it is', text],
    ['one line', text.replaceAll('\n', '')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['folded', text.replaceAll('\n', '').replace(/.{31}/g, '$&\r\n')],
    ['no UNA, and a decimal comma', text.slice(10).replace('12.5', '12,5')],
    ['its own UNA', translated.replace(/^.*/, 'UNA*;,# ~')],
    [
      "the guidelines' UNA and spaces",
      text.replace("? '", "?'").replace('UNOC:3', 'UNOC: 3'),
      ['service-string'],
    ],
    ['UTF-8', Buffer.from(text), ['encoding']],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`), ['encoding']],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le'), ['encoding']],
  ]) {
    await mock.reset();
    const { entry, answers } = await send(content);
    const [stored] = await series();
    t.strictSame(
      [stored?.transactionId, stored?.values, entry.findings.map(({ code }) => code)],
      ["Å's ?+:", VALUES, findings],
      name,
    );
    t.ok(answers[1].content.includes("RFF+ACW:Å?'s ???+?:'"));
  }
});

t.test('times are in the offset that the message gives', async (t) => {
  const { mock, send, series } = await open(t);
  for (const [offset, start] of [
    ['?+0000', '2025-11-09T00:00Z'],
    ['?+0200', '2025-11-08T22:00Z'],
    ['-0100', '2025-11-09T01:00Z'],
  ]) {
    await mock.reset();
    await send(GOOD.replace('?+0100', offset));
    t.equal((await series())[0].values[0].start, start);
  }
  await send(interchange([message(loadshares(), { id: 'DOC2' })]));
  // The clocks go forward on 26 March, and the offset did not.
  matches(t, await series('?brp=61100&mga=ALV'), {
    length: 1,
    0: {
      dataFlow: 'FLSI',
      brp: 'brp1',
      values: [
        { start: '2028-01-31T23:00Z', end: '2028-02-29T23:00Z', kwh: 1000 },
        { start: '2028-02-29T23:00Z', end: '2028-03-31T23:00Z', kwh: 2000 },
      ],
    },
  });
});

t.test('each kind of error has its answer, and stores nothing', async (t) => {
  const { mock, send, series } = await open(t);
  const without = (tag) => interchange([message(profile().filter((it) => !it.startsWith(tag)))]);
  const shares = interchange([message(loadshares())]);
  const [SYNTAX, MISSING, WRONG] = ['CONTRL 4', 'CONTRL 1, APERAK 313 41', 'CONTRL 1, APERAK 313 42'];
  const err = (code) => `CONTRL 1, UTILTS-ERR ${code}`;
  const [INVALID, RECEIVED] = ['NOT_VALID_DATA_FLOW', 'MESSAGE_RECEIVED'];
  for (const [text, outcome, verdict, explanation, line] of [
    [GOOD.replace('UNT+22', 'UNT+21'), INVALID, SYNTAX, /Segment 23: UNT counts "21".* is 22/, 24],
    [GOOD.replace('UNT+22+1', 'UNT+22+2'), INVALID, SYNTAX, /UNT has the reference "2"/, 24],
    [GOOD.replace('UNZ+1', 'UNZ+2'), INVALID, SYNTAX, /UNZ counts "2"/, 25],
    [GOOD.replace('UNZ+1+REF1', 'UNZ+1+REF2'), INVALID, SYNTAX, /UNZ has the reference/, 25],
    [GOOD.slice(0, GOOD.indexOf('UNT')), INVALID, SYNTAX, /without UNT and UNZ/, 23],
    [GOOD.slice(0, -2), INVALID, SYNTAX, /lacks its terminator/, 25],
    [GOOD + GOOD.slice(10), INVALID, SYNTAX, /follows UNZ/, 26],
    [GOOD.replace("DDX'", `DDX${'+'.repeat(20)}'`), INVALID, SYNTAX, /over 20 elements/, 10],
    [GOOD.replace('UNOC', 'UNOY'), INVALID, SYNTAX, /Use UNOC:3/, 2],
    [GOOD.replace('T1', "T'1"), INVALID, SYNTAX, /release character/, 11],
    [Buffer.from(GOOD.replace('T1', '€1')), INVALID, SYNTAX, /U\+20AC/, 11],
    [GOOD.replace('UNA:+', 'UNA::'), INVALID, '', /six different/, 1],
    [GOOD.replace('71100:ZZ', '71101:ZZ'), 'DIRECTION_UNRESOLVED', SYNTAX, /Use 71100/, 2],
    [GOOD.replace('MR+71100', 'MR+71101'), 'DIRECTION_UNRESOLVED', WRONG, /Use 71100/, 9],
    [GOOD.replace('BGM+E31', 'BGM+E66'), 'UNRESOLVED_DATA_FLOW', WRONG, /UTILTS E66/, 4],
    [GOOD.replace('E44', 'E88'), 'UNRESOLVED_DATA_FLOW', WRONG, /STS\+7/, 4],
    [GOOD.replace('MS+62200', 'MS+99999'), 'USER_IS_NOT_SENDER', WRONG, /"99999"/, 8],
    [GOOD.replaceAll('62200', '99999'), 'USER_IS_NOT_SENDER', '', /scheme NSE/, 8],
    [GOOD.replace('E5SE1B', 'E5SE5A'), RECEIVED, WRONG, /E5SE1B/, 3],
    [GOOD.replace('?+0100', '+0100'), RECEIVED, WRONG, /release character/, 6],
    [GOOD.replace('137:20251110', '137:20250230'), RECEIVED, WRONG, /DTM\+137/, 5],
    [without('LOC'), RECEIVED, MISSING, /LOC\+239/, 11],
    [without('DTM+324'), RECEIVED, MISSING, /DTM\+324/, 11],
    [without('QTY'), RECEIVED, MISSING, /no quantity/, 20],
    [shares.replace('NAD+DDK', 'NAD+DDQ'), RECEIVED, MISSING, /NAD\+DDK/, 11],
    [GOOD.replace('KWH', 'MWH'), RECEIVED, WRONG, /Use KWH/, 19],
    [GOOD.replace('12.5', '12,5'), RECEIVED, WRONG, /"12,5"/, 22],
    [GOOD.replace('12.5', '12.3456'), RECEIVED, WRONG, /three decimals/, 22],
    [GOOD.replace('SEQ++2', 'SEQ++3'), RECEIVED, WRONG, /without gaps/, 22],
    [GOOD.replace('ALV', 'XXX'), RECEIVED, err('E49'), /"XXX"/, 12],
    [GOOD.replace('ALV', 'GR1'), RECEIVED, err('E55'), /not the DSO/, 12],
    [GOOD.replace('202511090200', '202511090300'), RECEIVED, err('E87'), /3 steps.*2 observations/, 15],
    [GOOD.replace('202511090200', '202511090230'), RECEIVED, err('E50'), /whole steps/, 15],
    [GOOD.replace('202511090200', '202511080200'), RECEIVED, err('E50'), /does not end after/, 15],
    [shares.replace('61100', '63300'), RECEIVED, err('E18'), /not a BRP/, 13],
    [
      interchange([message([...profile(), ...profile({ id: 'T2', mga: 'XXX' })])]),
      RECEIVED,
      err('E14 E49'),
      /"XXX"/,
      25,
    ],
    [
      interchange([message([...profile(), ...profile({ id: 'T2' })])]),
      RECEIVED,
      err('E14 E14'),
      /already has values/,
      24,
    ],
    [
      interchange([message([...profile(), ...profile({ mga: 'BJV' })])]),
      RECEIVED,
      `${WRONG} 42`,
      /the id "T1" too/,
      24,
    ],
    [
      interchange([message(), message(profile({ mga: 'XXX' }), { id: 'DOC2', reference: '2' })]),
      RECEIVED,
      `${WRONG}, UTILTS-ERR E49`,
      /"XXX"/,
      34,
    ],
  ]) {
    await mock.reset();
    const result = await send(text);
    matches(t, result.entry, { failed: true, explanation }, String(explanation));
    t.strictSame(
      [result.entry.outcome, result.verdict, result.entry.line, await series()],
      [outcome, verdict, line, []],
      String(explanation),
    );
    t.ok(result.answers.every(({ content }) => isWellFormed(content)));
  }
});

t.test('the sender must be in Sweden, and may use an alternative code and an interchange id', async (t) => {
  const { mock, send } = await open(t);
  const dso2 = {
    code: '7350000000018',
    codingScheme: 'A10',
    alternativeCode: '62200',
    alternativeCodingScheme: 'NSE',
  };
  await mock.use({ market: { parties: { dso2: { ...dso2, country: 'FI' } } } });
  matches(t, (await send(GOOD)).entry, { outcome: 'USER_IS_NOT_SENDER', explanation: /in Sweden/ });
  await mock.use({ market: { parties: { dso2 } } });
  t.equal((await send(GOOD)).verdict, 'CONTRL 1, APERAK 312 100');

  await mock.reset();
  const viaAgent = interchange([message()], '88800');
  matches(t, (await send(viaAgent)).entry, {
    acknowledgement: 'accepted',
    findings: [{ message: /interchangePartyId/ }],
  });
  await mock.reset();
  await mock.use(withChannels('dso2', { utilts: { interchangePartyId: '88800' } }));
  matches(t, await send(GOOD), { verdict: 'CONTRL 4', entry: { outcome: 'USER_IS_NOT_SENDER' } });
  matches(t, await send(viaAgent), {
    entry: { acknowledgement: 'accepted', findings: { length: 0 } },
    answers: ['CONTRL', 'APERAK'].map((dataFlow) => ({
      dataFlow,
      content: containing('+71100:ZZ+88800:ZZ+'),
    })),
  });
});

t.test('later values replace earlier ones, and all outlive the process with --db', async (t) => {
  const db = join(folder(t), 'mock.db');
  const first = await open(t, { db });
  const later = [...profile({ period: '202511090100202511090300', quantities: ['-7', 'NULL'] }), 'STS+8+46'];
  await first.send(GOOD);
  await first.send(
    interchange([
      message(later, { id: 'DOC2' }),
      message(profile({ mga: 'BJV' }), { id: 'DOC3', reference: '2' }),
    ]),
  );
  await first.mock.close();

  const { send, series } = await open(t, { db });
  const brief = async (query) =>
    (await series(query)).map(({ documentId, values }) => [
      documentId,
      ...values.map(({ kwh, quality }) => quality ?? kwh),
    ]);
  t.strictSame(await brief('?mga=se-north'), [
    ['DOC1', 453],
    ['DOC2', -7, '46'],
  ]);
  t.strictSame(await brief('?period=2025-11-09T00:00Z/2025-11-09T01:00Z'), [
    ['DOC2', -7],
    ['DOC3', 12.5],
  ]);
  t.strictSame([await brief('?dataFlow=PLSI'), await brief('?brp=brp1')], [[], []]);
  matches(t, await series('?mga=se-nort'), { error: /se-north/ });
  matches(t, (await send(interchange([message(profile(), { id: 'DOC3' })]))).entry, {
    outcome: 'NOT_UNIQUE_MESSAGE',
  });
});

t.test("a party's own answers are taken, and a CONTRL is never answered", async (t) => {
  const { send } = await open(t);
  const { answers } = await send(GOOD);
  const [contrl, aperak] = answers.map(({ content }) =>
    content.replace(/71100|62200/g, (id) => (id === '71100' ? '62200' : '71100')),
  );
  matches(t, await send(contrl), { verdict: /^$/, entry: { dataFlow: 'CONTRL', failed: false } });
  matches(t, await send(aperak), { verdict: /^CONTRL 1$/, entry: { dataFlow: 'APERAK', failed: false } });
});

t.test('rules and --strict apply as they do to XML', async (t) => {
  const { mock, send, series } = await open(t, { strict: true });
  for (const [respond, verdict, stored] of [
    [{ acknowledgement: 'negative' }, 'CONTRL 1, APERAK 313 42', 0],
    [{ acknowledgement: 'missing' }, '', 1],
    [{ acknowledgement: 'doubled' }, 'CONTRL 1, CONTRL 1, APERAK 312 100, APERAK 312 100', 1],
    [{ resultCode: 'USER_IS_NOT_SENDER' }, 'CONTRL 1, APERAK 313 42', 0],
    [{ fault: 'TechnicalIssue' }, '', 0],
  ]) {
    await mock.reset();
    await mock.use({
      rules: [{ when: { dataFlow: 'LPRI', channel: 'mail', period: '2025-11-09' }, respond }],
    });
    t.strictSame(
      [(await send(GOOD)).verdict, (await series()).length],
      [verdict, stored],
      JSON.stringify(respond),
    );
  }
  await mock.reset();
  matches(t, (await send(GOOD, { type: 'application/octet-stream' })).entry, {
    outcome: 'NOT_VALID_DATA_FLOW',
    explanation: /application\/EDIFACT.*--strict/,
  });
  matches(t, (await send(GOOD, { type: 'application/xml' })).entry, { acknowledgement: 'accepted' });
});

t.test('check and example work with no server', async (t) => {
  const { stdout: example } = await warmCli(['example', 'PLSI']);
  const cwd = folder(t, { 'good.edi': example, 'bad.edi': GOOD.replace('KWH', 'MWH') });
  matches(t, await warmCli(['check', 'good.edi', 'bad.edi'], { cwd }), {
    code: 1,
    stdout: /^good.edi: ok \(msgs PLSI\)\nbad.edi:19: Rejected. Segment 18: The unit is "MWH"/,
  });
});

t.test('any Latin-1 id survives any separators', async (t) => {
  const { mock, send, series } = await open(t);
  const marks = [...":+?'*;~#|^"];
  const id = fc.string({ unit: fc.constantFrom(...marks, ...'aZ9åÖÿ.,'), minLength: 1, maxLength: 35 });
  const property = fc.asyncProperty(
    id,
    fc.shuffledSubarray(marks, { minLength: 4, maxLength: 4 }),
    async (wanted, own) => {
      await mock.reset();
      const [component, element, release, terminator] = own;
      const escape = (text) => [...text].map((it) => (own.includes(it) ? release + it : it)).join('');
      const body = GOOD.slice(10).replace(
        /\?\+|T1|[:+']/g,
        (it) =>
          ({ '?+': escape('+'), T1: escape(wanted), ':': component, '+': element, "'": terminator })[it],
      );
      await send(`UNA${component}${element}.${release} ${terminator}${body}`);
      return (await series())[0]?.transactionId === wanted;
    },
  );
  await t.resolves(fc.assert(property, { seed: 9735, numRuns: 60 }));
});
