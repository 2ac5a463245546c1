import t from 'tap';
import { parse, upload } from '../support/client.js';
import { coni, mgri, prui } from '../support/inbound-documents.js';
import { matches } from '../support/match.js';
import { control, start } from '../support/mock.js';
import { MWH, bilateral, column } from '../support/readings.js';
import { biti, mgxi, productionUnits, reci, repeat } from '../support/reports.js';
import { ownSchema, schemaErrors } from '../support/schemas.js';
import { seriesOf } from '../support/series.js';

const mock = await start(t);
const frozenAt = (now) => ({ clock: { now, frozen: true } });

async function sandboxAt(t, now, server = mock) {
  const box = await server.sandbox(frozenAt(now));
  t.teardown(() => box.close());
  return box;
}

t.test('a gate follows the country, its day and the kind of data', async (t) => {
  const finnishDay = '2025-11-04T22:00Z/2025-11-05T22:00Z';
  const border = { interval: '2025-11-05T12:00Z/2025-11-05T12:15Z', values: [1] };
  const swedish = { from: 'dso2', mga: 'se-north' };
  const norwegian = { from: 'dso3', mga: 'no-south' };
  const minor = { type: 'Z02', capacity: 0.5, start: '2025-11-16T22:00:00Z' };
  for (const [name, closure, user, document] of [
    ['a Finnish day', '2025-11-16T22:00:00Z', 'dso1', () => reci({ interval: finnishDay })],
    [
      'the last hour of a Swedish summer day',
      '2025-07-13T23:00:00Z',
      'dso2',
      () => reci({ ...swedish, interval: '2025-07-01T22:00Z/2025-07-01T23:00Z', values: repeat(4, -1) }),
    ],
    [
      "Sweden's side of a border with Finland",
      '2025-11-16T22:00:00Z',
      'dso2',
      () => mgxi({ ...border, from: 'dso2', own: 'se-north' }),
    ],
    [
      "Norway's side of a border with Sweden",
      '2025-11-17T23:00:00Z',
      'dso3',
      () => mgxi({ ...border, from: 'dso3', own: 'no-east', into: 'no-east', outOf: 'se-middle' }),
    ],
    [
      'a border within Norway',
      '2025-11-18T11:00:00Z',
      'dso3',
      () => mgxi({ ...border, from: 'dso3', own: 'no-east', into: 'no-east', outOf: 'no1-grid' }),
    ],
    // The Handbook's own example: on Monday the 24th, a change may still apply from the Monday before.
    ['a minor unit in Finland', '2025-11-24T22:00:00Z', 'dso1', () => prui(minor)],
    [
      'a normal Finnish unit that becomes minor',
      '2025-11-16T22:00:00Z',
      'dso1',
      () => prui({ ...minor, unit: productionUnits['fi-hydro'], status: 'A15' }),
    ],
    [
      'the end of a normal Finnish unit',
      '2025-11-16T22:00:00Z',
      'dso1',
      () => prui({ ...minor, unit: productionUnits['fi-hydro'], status: 'A16' }),
    ],
    [
      'a unit in Sweden',
      '2025-11-27T23:00:00Z',
      'dso2',
      () => prui({ ...swedish, start: '2025-11-16T23:00:00Z' }),
    ],
    [
      'consumption in Norway',
      '2025-11-29T23:00:00Z',
      'dso3',
      () => coni({ ...norwegian, start: '2025-11-16T23:00:00Z' }),
    ],
    [
      'an imbalance retailer in Sweden',
      '2025-11-16T23:00:00Z',
      'dso2',
      () => mgri({ ...swedish, retailer: 're2', start: '2025-11-16T23:00:00Z' }),
    ],
    [
      'the end of an imbalance retailer',
      '2025-11-02T22:00:00Z',
      'dso1',
      () => mgri({ mga: 'fi-south', status: 'A16', start: '2025-11-16T22:00:00Z' }),
    ],
  ]) {
    const box = await sandboxAt(t, closure);
    matches(
      t,
      await upload(box, user, document()),
      { reasons: ['A02', 'A57'], explanation: new RegExp(`closed at ${closure}.*Handbook`) },
      `${name} is closed`,
    );
    await box.clock.set(new Date(Date.parse(closure) - 1000));
    t.strictSame((await upload(box, user, document())).reasons, ['A01'], `${name} is open a second earlier`);
  }
});

// A Friday. Its second gate closes on Monday at 24:00.
const interval = '2025-11-21T10:00Z/2025-11-21T11:00Z';
const SECOND_GATE = '2025-11-24T23:00:00Z';
const quarter = (index) =>
  [index, index + 1]
    .map((it) => `${new Date(Date.parse('2025-11-21T10:00Z') + it * 900_000).toISOString().slice(0, 16)}Z`)
    .join('/');
const accept = (box, party, period = interval, trade = 'brp1-brp2-fi') =>
  control(box, 'POST', '/mismatches/accept', { party, trade, period });
const listed = async (box, query = '') => (await control(box, 'GET', `/mismatches${query}`)).body;
const standing = async (box) => (await bilateral(box, { TimeInterval: interval })).map((wh) => wh / MWH);

/** brp1 and brp2 agree on the first and the last quarter alone. */
async function disagree(t, server) {
  const box = await sandboxAt(t, '2025-11-21T09:00:00Z', server);
  await upload(box, 'brp1', biti({ interval, values: [10, 10, 10, 4] }));
  await upload(box, 'brp2', biti({ from: 'brp2', interval, values: [10, 7, -2, 4] }));
  return box;
}

t.test(
  'a value that has had its final confirmation cannot be accepted, even if the clock goes back',
  async (t) => {
    const box = await disagree(t);
    await box.clock.set(SECOND_GATE);
    await box.clock.set('2025-11-21T12:00:00Z');
    t.strictSame(await listed(box), []);
    const { status, body } = await accept(box, 'brp2');
    t.equal(status, 400);
    t.match(body.error, /has had its final confirmation/);
  },
);

/** Each final confirmation that a party has, as the minute, the value and the delta of each ISP. */
async function finals(t, box, party = 'brp2') {
  const all = (await box.mailbox(party, { dataFlow: 'BICO' })).filter(
    ({ content }) => parse(content).DocumentType.v === 'A08',
  );
  return all.map(({ content }) => {
    t.equal(schemaErrors(content, ownSchema('confirmation')), undefined);
    const series = seriesOf(parse(content));
    const [deltas, values] = [true, false].map((isDelta) =>
      series.filter((it) => (it.BusinessType === 'Z64') === isDelta).flatMap(({ points }) => points),
    );
    return values
      .map(({ time, Qty }) => [
        time.slice(11, 16),
        Qty / MWH,
        deltas.find((it) => it.time === time).Qty / MWH,
      ])
      .sort();
  });
}

const MATCHING = [
  ['10:00', 10, 0],
  ['10:45', 4, 0],
];

t.test('what matches is final at the first gate, and the rest at the second', async (t) => {
  const box = await disagree(t);
  await box.clock.set('2025-11-21T11:00:00Z');
  t.strictSame(await finals(t, box), [MATCHING]);
  const shared = {
    trade: 'brp1-brp2-fi',
    mba: 'FI',
    inBrp: 'brp1',
    outBrp: 'brp2',
    inMwh: 10,
    secondGate: SECOND_GATE,
  };
  t.strictSame(await listed(box), [
    { ...shared, period: quarter(1), outMwh: 7, matchedMwh: 7, firstGate: '2025-11-21T10:15:00Z' },
    { ...shared, period: quarter(2), outMwh: -2, matchedMwh: 0, firstGate: '2025-11-21T10:30:00Z' },
  ]);
  t.strictSame([(await listed(box, '?party=brp2')).length, await listed(box, '?party=brp3')], [2, []]);

  await box.clock.set('2025-11-24T22:59:59Z');
  t.strictSame(await finals(t, box), [MATCHING]);
  await box.clock.set(SECOND_GATE);
  for (const party of ['brp1', 'brp2'])
    t.strictSame(await finals(t, box, party), [
      MATCHING,
      [
        ['10:15', 7, -3],
        ['10:30', 0, -12],
      ],
    ]);
  t.strictSame(await listed(box), []);
  matches(t, await accept(box, 'brp2'), {
    status: 400,
    body: { error: /too late.*closed at 2025-11-24T23:00:00Z/ },
  });
  t.strictSame(await standing(box), [10, 7, 0, 4]);
});

t.test("a BRP accepts the other's values once, and both get a final confirmation", async (t) => {
  const box = await disagree(t);
  await box.clock.set('2025-11-24T22:59:59Z');
  matches(t, await accept(box, 'brp2', quarter(1)), {
    status: 200,
    body: [{ period: quarter(1), matchedMwh: 10 }],
  });
  t.strictSame(await standing(box), [10, 10, 0, 4]);
  matches(
    t,
    await accept(box, 'brp1', quarter(1)),
    { status: 400, body: { error: /accepted already/ } },
    'first come, first served',
  );
  matches(t, await accept(box, 'brp1', '2025-11-21'), {
    status: 200,
    body: [{ period: quarter(2), matchedMwh: -2 }],
  });
  t.strictSame(await standing(box), [10, 10, -2, 4]);
  t.strictSame(await listed(box), []);
  await box.clock.set(SECOND_GATE);
  for (const party of ['brp1', 'brp2'])
    t.strictSame(await finals(t, box, party), [MATCHING, [['10:15', 10, 0]], [['10:30', -2, 0]]]);
});

t.test('an acceptance that cannot be made says why, and changes nothing', async (t) => {
  const box = await disagree(t);
  await box.clock.set('2025-11-21T10:29:59Z');
  for (const [args, error] of [
    [['brp2'], /first gate for 2025-11-21T10:30Z closes at 2025-11-21T10:30:00Z/],
    [['brp3', quarter(1)], /brp3 is not a BRP of the trade/],
    [['brp9'], /party.*no "brp9"/],
    [['brp2', interval, 'brp1-brp2-f'], /trade.*brp1-brp2-fi/],
    [['brp2', quarter(0)], /do not differ/],
    [['brp2', 'Friday'], /period.*must be a day/],
  ])
    matches(t, await accept(box, ...args), { status: 400, body: { error } }, String(error));
  t.strictSame(await standing(box), [10, 7, 0, 4]);
});

t.test("a TSO's value ends a mismatch", async (t) => {
  const box = await disagree(t);
  await box.clock.set('2025-11-21T11:00:00Z');
  await upload(box, 'tso-fi', biti({ from: 'tso-fi', interval: quarter(1), values: [8] }));
  matches(t, await listed(box), [{ period: quarter(2) }]);
  await box.clock.set(SECOND_GATE);
  t.strictSame(await finals(t, box), [MATCHING, [['10:15', 8, -3]], [['10:30', 0, -12]]]);
});

t.test('an hour is accepted whole, from when that was the ISP', async (t) => {
  const hour = {
    interval: '2023-01-10T10:00Z/2023-01-10T11:00Z',
    resolution: 'PT1H',
    header: { ProcessType: 'Z05' },
  };
  const box = await sandboxAt(t, '2023-01-10T09:00:00Z');
  await upload(box, 'brp1', biti({ ...hour, values: ['8.000001'] }));
  await upload(box, 'brp2', biti({ ...hour, from: 'brp2', values: [8] }));
  await box.clock.advance('1h');
  matches(t, (await accept(box, 'brp2', '2023-01-10T10:45Z/2023-01-10T11:00Z')).body, [
    { period: hour.interval, matchedMwh: 8.000001 },
  ]);
  t.strictSame(await finals(t, box), [[['10:00', 8.000001, 0]]]);
});

t.test('--no-gates lifts the second gate too', async (t) => {
  const box = await disagree(t, await start(t, { gates: false }));
  await box.clock.set(SECOND_GATE);
  t.equal((await accept(box, 'brp2')).status, 200);
  t.strictSame(await standing(box), [10, 10, 10, 4]);
});

t.test(
  'after a long jump, each day with reported values has its result, and the rest is named',
  async (t) => {
    const box = await sandboxAt(t, '2025-11-20T09:00:00Z');
    t.strictSame(
      await box.clock.advance('1h'),
      { now: '2025-11-20T10:00:00Z', frozen: true },
      'a short move skips nothing',
    );
    // The second report lies on the 22nd in UTC, and on the 23rd in Central Europe.
    await upload(box, 'brp1', biti({ interval, values: repeat(4, 1) }));
    await upload(box, 'brp1', biti({ interval: '2025-11-22T23:15Z/2025-11-22T23:30Z', values: [1] }));
    // On 28 December the last working day was the 23rd, which made the 9th final.
    t.strictSame((await box.clock.set('2025-12-28T12:00:00Z')).skipped, [
      { results: 'final', firstDay: '2025-11-07', lastDay: '2025-11-20' },
      { results: 'final', firstDay: '2025-11-22', lastDay: '2025-11-22' },
      { results: 'final', firstDay: '2025-11-24', lastDay: '2025-11-25' },
      { results: 'intermediate', firstDay: '2025-11-19', lastDay: '2025-12-12' },
    ]);
    const results = (await box.mailbox('brp3', { dataFlow: 'SERO' })).map(({ content }) => parse(content));
    t.strictSame(
      results.map((it) => [it.DocumentStatus.v, it.AccountingPeriod.v]),
      [
        ['A02', '2025-11-20T23:00Z/2025-11-21T23:00Z'],
        ['A02', '2025-11-22T23:00Z/2025-11-23T23:00Z'],
        ['A02', '2025-11-25T23:00Z/2025-12-09T23:00Z'],
        ['A01', '2025-12-12T23:00Z/2025-12-26T23:00Z'],
      ],
    );
    t.equal(column(seriesOf(results[0])[0], 'InQty').length, 96);
    t.equal((await box.clock.advance('1s')).skipped, undefined, 'it is named once');
  },
);
