import t from 'tap';
import { exampleDocument, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { TOMORROW, start } from '../support/mock.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, mbas, mergedReci, mgxi, parties, period, reci, repeat, rpmi } from '../support/reports.js';

const HOUR = '2025-11-11T10:00Z/2025-11-11T11:00Z';
const stranger = { code: '99X-NOBODY-----1', codingScheme: 'A01' };

async function rejects(t, mock, user, document, reason, words) {
  const result = await upload(mock, user, document);
  matches(t, result, { resultCode: 'MESSAGE_RECEIVED', explanation: words }, `${reason} ${words}`);
  t.strictSame(result.reasons, ['A02', reason]);
  return result;
}

t.test('a wrong series is rejected with its cause', async (t) => {
  const mock = await start(t);
  const before = await bilateral(mock);
  const withPeriod = (...args) => biti({ series: [{ periods: period(...args) }] });
  const cases = [
    [
      'A22',
      biti({ series: [{ OutParty: stranger }] }),
      /OutParty 99X-NOBODY-----1 \(A01\) is not a known party/,
    ],
    ['A22', biti({ series: [{ OutParty: parties.brp3 }] }), /no bilateral trade between/],
    ['A22', biti({ series: [{ CapacityAgreementIdentification: '77' }] }), /agreement 77/],
    ['A23', biti({ series: [{ InArea: { ...mbas.FI, codingScheme: 'NFI' } }] }), /Its coding scheme is A01/],
    ['A23', biti({ series: [{ OutArea: mbas.SE1 }] }), /the same MBA/],
    ['A69', biti({ series: [{ InParty: undefined }] }), /InParty is missing/],
    [
      'A78',
      biti({ series: [{ InArea: mbas.SE3, OutArea: mbas.SE3, InParty: parties.brp3 }] }),
      /neither InParty nor OutParty/,
    ],
    ['A78', biti({ header: { SenderRole: 'A12' } }), /BITI is sent by A08/],
    ['A78', biti({ header: { SenderRole: 'A04' } }), /does not have the role A04/],
    ['A53', biti({ header: { ReceiverRole: 'A04' } }), /eSett's is A05/],
    ['A62', biti({ series: [{ BusinessType: 'A02' }] }), /must be A08/],
    ['999', biti({ series: [{ Product: '8716867000016' }] }), /must be 8716867000030/],
    ['A42', biti({ series: [{ MeasurementUnit: 'MAW' }] }), /MWH \(Megawatt hours\) or KWH/],
    ['A42', withPeriod(HOUR, [1, 1, '1.0000001', 1]), /position 3 has more than the 6 decimals/],
    ['A42', biti({ series: [{ MeasurementUnit: 'KWH' }], values: repeat(96, '1.0001') }), /3 decimals/],
    ['A42', withPeriod(HOUR, [1, 1, 1, '9'.repeat(20)]), /beyond 100000/],
    ['A49', withPeriod(HOUR, [1, 1, 1]), /positions 1 to 4\. The period has 3/],
    ['A49', withPeriod(HOUR, [1, 1, 1, { Pos: 3, Qty: 1 }]), /Position 3 is there twice/],
    ['A49', withPeriod(HOUR, [1, 1, 1, { Pos: 5, Qty: 1 }]), /Position 5 is outside/],
    ['A41', withPeriod(TOMORROW, [1], 'P1D'), /PT15M or PT1H/],
    ['A41', withPeriod('2025-11-11T10:15Z/2025-11-11T11:15Z', [1], 'PT1H'), /whole hours/],
    ['A04', withPeriod('2025-11-12T10:00Z/2025-11-12T11:00Z', [1], 'PT1H'), /not within the document's/],
    ['A04', withPeriod('2025-11-11T10:05Z/2025-11-11T10:20Z', [1]), /on a quarter hour/],
    ['A04', biti({ interval: '2025-11-11T11:00Z/2025-11-11T10:00Z' }), /end after it starts/],
    [
      'A04',
      biti({ series: [{}, { periods: period(HOUR, [1], 'PT1H') }] }),
      /already has values.*series trade-2/,
    ],
    ['A69', biti({ series: [] }), /no series/],
  ];
  for (const [reason, document, words] of cases) await rejects(t, mock, 'brp1', document, reason, words);
  t.strictSame(await bilateral(mock), before);
});

t.test('one error rejects the whole message, and the acknowledgement names the series', async (t) => {
  const mock = await start(t);
  const before = await bilateral(mock);
  const document = biti({ series: [{}, { OutParty: stranger }] });
  const { acknowledgement, explanation } = await rejects(t, mock, 'brp1', document, 'A22', /series trade-2/);
  matches(t, acknowledgement.TimeSeriesRejection, [
    {
      SendersTimeSeriesIdentification: { v: 'trade-2' },
      Reason: [{ ReasonCode: { v: 'A22' }, ReasonText: { v: /99X-NOBODY/ } }],
    },
  ]);
  t.equal(acknowledgement.TimeSeriesRejection.length, 1);
  t.match(document.split('\n')[/line (\d+)/.exec(explanation)[1] - 1], /99X-NOBODY/);
  t.strictSame(await bilateral(mock), before);
  t.strictSame(await mock.mailbox('brp2'), []);
});

t.test('days of 23 and 25 hours', async (t) => {
  const mock = await start(t);
  for (const [interval, hours] of [
    ['2026-03-28T23:00Z/2026-03-29T22:00Z', 23],
    ['2026-10-24T22:00Z/2026-10-25T23:00Z', 25],
  ]) {
    await rejects(
      t,
      mock,
      'brp1',
      biti({ interval }),
      'A49',
      new RegExp(`1 to ${4 * hours}, as a day with a clock change has ${hours} hours`),
    );
    await rejects(
      t,
      mock,
      'brp1',
      biti({ interval, resolution: 'PT1H', values: repeat(24, 1) }),
      'A49',
      /The period has 24/,
    );
    t.strictSame((await upload(mock, 'brp1', biti({ interval, values: repeat(4 * hours, 1) }))).reasons, [
      'A01',
    ]);
    t.strictSame(await bilateral(mock, { TimeInterval: interval, TimeResolution: 'P1D' }), [4 * hours * MWH]);
  }
});

t.test('the 15-minute go-live, and A59 before its time', async (t) => {
  const mock = await start(t, { now: '2023-05-20T09:00:00Z' });
  const header = { ProcessType: 'Z05' };
  const before = '2023-05-21T21:00Z/2023-05-21T22:00Z';
  await rejects(
    t,
    mock,
    'brp1',
    biti({ header, interval: '2023-05-21T21:00Z/2023-05-21T23:00Z', resolution: 'PT1H', values: [1, 1] }),
    'A04',
    /spans the 15-minute go-live/,
  );
  await rejects(
    t,
    mock,
    'brp1',
    biti({ header, interval: before, values: repeat(4, 1) }),
    'A41',
    /must be PT1H/,
  );
  await rejects(
    t,
    mock,
    'brp1',
    biti({ interval: before, resolution: 'PT1H', values: [1] }),
    'A79',
    /February 2024/,
  );
  t.strictSame(
    (await upload(mock, 'brp1', biti({ header, interval: before, resolution: 'PT60M', values: [7] })))
      .reasons,
    ['A01'],
  );
  t.strictSame(await bilateral(mock, { TimeInterval: before, TimeResolution: 'PT1H' }), [7 * MWH]);
});

t.test('a new version must be higher than the accepted one', async (t) => {
  const mock = await start(t);
  const version = (DocumentVersion, value) =>
    biti({ header: { DocumentIdentification: 'doc', DocumentVersion }, values: repeat(96, value) });
  t.strictSame((await upload(mock, 'brp1', version(2, 2))).reasons, ['A01']);
  await rejects(t, mock, 'brp1', version(1, 1), 'A51', /Version 2/);
  t.strictSame(await bilateral(mock), repeat(96, 2 * MWH));
  t.strictSame((await upload(mock, 'brp1', version(3, 3))).reasons, ['A01']);
  t.strictSame(await bilateral(mock), repeat(96, 3 * MWH));
});

t.test('each gate is open a second before its time, and closed at it', async (t) => {
  const mock = await start(t);
  const trade = (mba, from, InParty, OutParty) => () =>
    biti({
      from,
      interval: HOUR,
      values: repeat(4, 1),
      series: [
        { InArea: mbas[mba], OutArea: mbas[mba], InParty: parties[InParty], OutParty: parties[OutParty] },
      ],
    });
  const july1 = '2026-06-30T22:00Z/2026-07-01T22:00Z';
  const swedishJuly1 = '2026-06-30T23:00Z/2026-07-01T23:00Z';
  const gates = [
    ['2025-11-11T09:15:00Z', 'brp1', trade('SE1', 'brp1', 'brp3', 'brp1')],
    ['2025-11-11T09:15:00Z', 'brp2', trade('NO1', 'brp2', 'brp3', 'brp2')],
    ['2025-11-11T09:40:00Z', 'brp1', trade('DK1', 'brp1', 'brp1', 'brp3')],
    ['2025-11-11T10:00:00Z', 'brp1', trade('FI', 'brp1', 'brp1', 'brp2')],
    ['2025-11-24T11:00:00Z', 'tso-fi', trade('FI', 'tso-fi', 'brp1', 'brp2')],
    // Delivery on 1 July: 13 July 00:00 in Helsinki, 14 July 00:00 UTC+1, and 14 July 12:00 CEST.
    ['2026-07-12T21:00:00Z', 'dso1', () => reci({ interval: july1 })],
    ['2026-07-13T23:00:00Z', 'dso2', () => reci({ interval: swedishJuly1, from: 'dso2', mga: 'se-north' })],
    ['2026-07-14T10:00:00Z', 'dso3', () => reci({ interval: july1, from: 'dso3', mga: 'no-south' })],
  ];
  for (const [closure, user, document] of gates) {
    await mock.clock.set(new Date(Date.parse(closure) - 1000));
    t.strictSame((await upload(mock, user, document())).reasons, ['A01'], `open before ${closure}`);
    await mock.clock.set(closure);
    const { acknowledgement } = await rejects(
      t,
      mock,
      user,
      document(),
      'A57',
      new RegExp(`closed at ${closure}.*--no-gates`),
    );
    t.notMatch(JSON.stringify(acknowledgement), /no-gates|mock's/, 'advice stays off the wire');
  }
});

t.test('--no-gates lifts them', async (t) => {
  const mock = await start(t, { gates: false });
  const interval = '2024-02-01T10:00Z/2024-02-01T11:00Z';
  t.strictSame((await upload(mock, 'brp1', biti({ interval, values: repeat(4, 1) }))).reasons, ['A01']);
  t.strictSame(await bilateral(mock, { TimeInterval: interval }), repeat(4, MWH));
});

t.test('a sender reports only what it answers for', async (t) => {
  const mock = await start(t, { gates: false });
  const in2021 = { interval: '2021-06-01T10:00Z/2021-06-01T11:00Z', resolution: 'PT1H', values: [-1] };
  const cases = [
    ['dso2', reci({ from: 'dso2' }), 'A78', /not the DSO/],
    ['dso1', reci({ ...in2021, mga: 'fi-west', retailer: 're3' }), 'A78', /not the DSO/],
    ['datahub', reci(in2021), 'A78', /not the datahub/],
    ['brp1', reci({ from: 'brp1' }), 'A78', /RECI is sent by A18/],
    ['dso1', reci({ retailer: 're3' }), 'A22', /has no consumption/],
    ['dso1', reci({ brp: 'brp2' }), 'A22', /not the BRP/],
    ['dso1', reci({ values: [{}, ...repeat(95, -1)] }), 'A69', /missing at position 1/],
    [
      'dso1',
      reci({ values: repeat(96, { EnergyQuantity: -1, QuantityQuality: 99 }) }),
      'A42',
      /21, 56 or 46/,
    ],
    ['dso1', mergedReci({ assetType: 'B14' }), 'A22', /no merged production/],
    ['dso2', rpmi({ from: 'dso2' }), 'A78', /not the DSO/],
    ['dso1', rpmi({ at: stranger }), '999', /not a known production unit/],
    ['dso1', mgxi({ own: 'se-north' }), 'A78', /not the DSO/],
    ['dso1', mgxi({ own: 'fi-south' }), 'A23', /In or the Out area/],
    ['dso1', mgxi({ outOf: 'no-east' }), 'A23', /not neighbours/],
    ['tso-se', biti({ from: 'tso-se' }), 'A78', /not the TSO/],
  ];
  for (const [user, document, reason, words] of cases) await rejects(t, mock, user, document, reason, words);
  t.strictSame((await upload(mock, 'dso1', reci({ ...in2021, brp: 'brp1' }))).reasons, ['A01']);

  const sentBy = async (flow, user, other) =>
    (await exampleDocument(mock, flow, user)).replace(parties[user].code, parties[other].code);
  for (const flow of ['PXTI', 'PRPI', 'ACRI', 'CREI', 'REPI', 'DERI'])
    await rejects(t, mock, 'tso-dk', await sentBy(flow, 'tso-fi', 'tso-dk'), 'A78', /not the TSO/);
  await rejects(t, mock, 'tso-dk', await sentBy('EPFI', 'tso-no', 'tso-dk'), 'A78', /not the TSO/);
  for (const flow of ['MGRI', 'PRUI', 'CONI'])
    await rejects(
      t,
      mock,
      'dso1',
      (await exampleDocument(mock, flow, 'dso2')).replace(
        '"62200" codingScheme="NSE"',
        `"${parties.dso1.code}" codingScheme="A10"`,
      ),
      'A78',
      /not the DSO/,
    );
  await rejects(
    t,
    mock,
    'tso-fi',
    (await exampleDocument(mock, 'ACRI')).replace('"Z31"', '"Z30"'),
    'A62',
    /A10 \(mFRR\) takes the reason code Z31 .*, not Z30/,
  );
  await rejects(
    t,
    mock,
    'tso-fi',
    (await exampleDocument(mock, 'ACRI')).replace(/Qty v="/, '$&-'),
    'A42',
    /not be negative/,
  );
  await rejects(
    t,
    mock,
    'nemo',
    (await exampleDocument(mock, 'SPTI')).replace(/Price v="\d+/, '$&.001'),
    'A42',
    /2 decimals/,
  );
});

t.test('a role that has ended reports no more', async (t) => {
  const mock = await start(t, {
    scenario: { market: { parties: { brp1: { roles: [{ role: 'A08', to: '2025-11-11' }] } } } },
  });
  await rejects(t, mock, 'brp1', biti(), 'A78', /does not hold the role A08 \(BRP\) at 2025-11-10T23:00Z/);
});
