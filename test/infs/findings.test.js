import t from 'tap';
import { MBA, eic, post, requestOf } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { NOW, TOMORROW, start } from '../support/mock.js';
import { ask, askEdited, lastEntry, lastFindings, outcomeOf, query } from './support/ask.js';
import { HOUR, days, interval, midnight } from './support/time.js';

const lenient = await start(t);
const strict = await start(t, { strict: true });

const edited = (pattern, text) => (mock) => askEdited(mock, (envelope) => envelope.replace(pattern, text));
const asked =
  (...request) =>
  (mock) =>
    ask(mock, ...request);
const OLD = { TimeInterval: days('2021-06-01') };
const FORMER = {
  MgaExchanges: 'MGX',
  Production: 'RPM',
  ImbalanceAdjustment: 'IBA',
  Prices: 'REP',
  ConsumptionImbalance: 'CIM',
  ProductionImbalance: 'PIM',
};
const askerOf = (flow) => (flow === 'MGX' ? 'dso1' : 'brp1');

const DOUBTFUL = [
  ['misprinted-action', /Use \S+\/IInformationService\/GetData/, edited('/IInformation', '/IIInformation')],
  [
    'document-identification',
    /without its hyphens/,
    edited('test-1', '123e4567-e89b-12d3-a456-426614174000'),
  ],
  ['document-identification', /has 0/, edited('test-1', '')],
  ['document-type', /Use A25/, edited('"A25"', '"A12"')],
  ['receiver', /Use 44X-00000000004B/, edited('44X-00000000004B', '44X-000000000004B')],
  ['receiver', /Use 44X-00000000004B/, edited('44X-00000000004B', ' ')],
  ['receiver', /Use A05/, edited('"A05"', '"A08"')],
  ['creation-time', /in UTC/, edited('2025-02-17T09:00:00Z', '')],
  ['creation-time', /in UTC/, edited('2025-02-17T09:00:00Z', '2025-02-17T11:00:00+02:00')],
  ['unknown-element', /no ProcessType/, edited('<urn:SenderRole', '<urn:ProcessType v="A06"/>$&')],
  [
    'unknown-element',
    /RequestComponent has no Value/,
    edited('</urn:RequestComponent>', '<urn:Value v="1"/>$&'),
  ],
  [
    'element-order',
    /DocumentIdentification is out of order/,
    edited(/(<urn:DocumentId.*)(\s+<urn:DocumentType.*)/, '$2$1'),
  ],
  ['repeated-element', /one SenderRole/, edited('<urn:SenderRole v="A08"/>', '$&$&')],
  [
    'repeated-element',
    /a RequestComponent of its own/,
    edited('v="MIM"/>', '$&<urn:RequestedAttributeValue v="IM"/>'),
  ],
  ['unknown-attribute', /no attribute "PortfolioID"/, asked('brp1', 'PXT', { PortfolioID: '333124' })],
  ['unknown-attribute', /RPM has no attribute "MBA"/, asked('brp1', 'RPM', { MBA: eic(MBA.FI) })],
  [
    'empty-attribute',
    /Leave the RequestComponent out/,
    asked('dso1', 'MPR', { MGA: { code: '', codingScheme: ' ' } }),
  ],
  ['empty-attribute', /TimeInterval is empty/, asked('brp1', 'ARE', { TimeInterval: '' })],
  ['unused-attribute', /only with BusinessType A69/, asked('brp1', 'REP', { ContractType: 'A14' })],
  [
    'fractional-seconds',
    /Use yyyy/,
    asked('brp1', 'MIM', { TimeInterval: '2025-06-02T00:00:00.000Z/2025-06-02T01:00:00.000Z' }),
  ],
  ['doubtful-value', /DK/, asked('brp1', 'ARE', { Country: 'DK' })],
  ['doubtful-value', /Use B19/, asked('dso1', 'MPR', { AssetType: 'Z05' })],
  [
    'doubtful-value',
    /Use PROD_MGA_PUT/,
    asked('tso-fi', 'GENERIC', { ...OLD, DocumentType: 'PROD_MGA_PUT_HOUR' }),
  ],
  ['hourly-after-go-live', /Use PT15M/, asked('tso-fi', 'GENERIC')],
  ...['REC', 'RPM', 'MPR', 'MGX', 'MIM'].map((flow) => [
    'datahub-resolution',
    /P1D/,
    asked('datahub', flow, { TimeResolution: 'P1D' }),
  ]),
  ...Object.entries(FORMER).map(([DataFlow, flow]) => [
    'former-name',
    `Use ${flow}`,
    asked(askerOf(flow), flow, { ...OLD, DataFlow }),
  ]),
];

t.test('what is doubtful is answered with a finding, which --strict refuses', async (t) => {
  for (const [code, advice, send] of DOUBTFUL) {
    const answer = await send(lenient);
    t.strictSame([outcomeOf(answer), await lastFindings(lenient)], ['OK', [code]], `${code}: ${advice}`);
    matches(t, answer.findings, containing(advice));
    const { fault, explanation } = await send(strict);
    matches(t, [fault, explanation, explanation], ['BadRequest', containing(advice), /--strict/]);
  }
});

t.test('what a finding is about changes nothing in the answer', async (t) => {
  for (const [party, flow, changes] of [
    ...Object.entries(FORMER).map(([DataFlow, flow]) => [askerOf(flow), flow, { DataFlow }]),
    ['tso-fi', 'GENERIC', { DocumentType: 'PROD_MGA_PUT_HOUR' }],
    ['brp1', 'RPM', { MBA: eic(MBA.FI), ProductionUnit: '' }],
    ['brp1', 'REP', { ContractType: 'A14' }],
  ]) {
    const [odd, plain] = [
      await ask(lenient, party, flow, { ...OLD, ...changes }),
      await ask(lenient, party, flow, OLD),
    ];
    t.ok(plain.content && odd.content === plain.content, JSON.stringify(changes));
  }
});

t.test("the guides' own spellings are no finding", async (t) => {
  const send = async (attributes) => post(strict.infsUrl, await requestOf(strict, 'dso1', attributes));
  const plain = await send(query('MPR', { ProductionType: 'Z02', AssetType: 'B16' }));
  const spelled = await send({
    ' Dataflow ': ' MPR ',
    timeinterval: ' 2025-11-08T23:00:00Z/2025-11-09T23:00:00Z',
    TIMERESOLUTION: 'PT60M',
    'Production Type': 'Z02',
    'Asset Type': 'B16',
  });
  t.strictSame([plain.explanation, spelled.explanation], [null, null]);
  // A series of MPR has a new id in each response.
  const [spelledText, plainText] = [spelled, plain].map(({ content }) =>
    content.replace(/>[\da-f]{32}</g, '><'),
  );
  t.equal(spelledText, plainText);
  t.equal(
    outcomeOf(await ask(strict, 'dso1', 'REC', { TimeResolution: 'P1D' })),
    'OK',
    'a DSO may ask for days',
  );
});

t.test('an empty mandatory attribute is refused, and so is not called ignored', async (t) => {
  t.equal((await ask(lenient, 'brp1', 'IM', { Currency: '' })).fault, 'BadRequest');
  t.strictSame(await lastFindings(lenient), []);
});

t.test('advice on usage', async (t) => {
  const box = await strict.sandbox({ clock: { now: NOW, frozen: true } });
  async function advice(party, changes) {
    const outcome = outcomeOf(await ask(box, party, 'MGT', changes));
    return [outcome, ...(await lastEntry(box)).findings.map(({ code }) => code)].join(' ');
  }
  t.equal(await advice('re1'), 'OK');
  t.equal(await advice('re2'), 'OK', 'another user is not polling');
  t.equal(await advice('re1', { TimeResolution: 'P1D' }), 'OK', 'nor is another query');
  t.equal(
    await advice('re1'),
    'OK frequent-polling',
    'the same query within the hour is, yet --strict answers',
  );
  await box.clock.advance('PT1H');
  t.equal(await advice('re1'), 'OK', 'hourly is fine');

  const waiting = { TimeInterval: TOMORROW };
  t.strictSame(
    [await advice('re1', waiting), await advice('re1', waiting), await advice('re1', waiting)],
    ['NoDataFound', 'NoDataFound', 'NoDataFound frequent-polling'],
  );

  const hours = Array.from({ length: 120 }, (_, index) => midnight('2025-06-02') + index * HOUR);
  await Promise.all(
    hours.map((time) => ask(box, 're3', 'MGT', { TimeInterval: interval(time, time + HOUR) })),
  );
  const { entries } = await box.journal({ user: 're3', limit: 200 });
  t.strictSame(
    entries.flatMap(({ findings }) => findings.map(({ code }) => code)),
    ['on-demand-use'],
  );
});
