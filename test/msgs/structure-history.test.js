import fc from 'fast-check';
import t from 'tap';
import { parse, upload } from '../support/client.js';
import { NEW_UNIT, btri, coni, mgri, prui, pxmi } from '../support/inbound-documents.js';
import { matches } from '../support/match.js';
import { control, start } from '../support/mock.js';
import { MWH, column, read } from '../support/readings.js';
import { biti, mbas, mgas, parties, productionUnits, reci, repeat, rpmi } from '../support/reports.js';
import {
  afterDecember,
  dayOfPoint,
  daysOf,
  daysShown,
  december,
  readDays,
  verdictOn,
} from '../support/structure.js';

const mock = await start(t, { gates: false });
const [HYDRO, THERMAL] = [productionUnits['fi-hydro'], productionUnits['fi-thermal']];
const IN_NORTH = { MGA: mgas['fi-north'] };

// Something of the default market for each structure flow: its sender, its message, and the request that shows it.
const THINGS = {
  CONI: ['dso1', (when) => coni({ retailer: 're2', type: 'A04', ...when }), ['re2', 'REC', IN_NORTH]],
  PRUI: [
    'dso1',
    (when) => prui({ unit: HYDRO, assetType: 'B31', ...when }),
    ['re1', 'RPM', { ProductionUnit: HYDRO }],
  ],
  MGRI: ['dso1', (when) => mgri({ retailer: 're2', ...when }), ['dso1', 'MIM', IN_NORTH]],
  BTRI: [
    'brp1',
    (when) => btri({ seller: 'brp2', ...when }),
    ['brp1', 'BIT', { AgreementID: '1', MBA: mbas.FI }],
  ],
  PXMI: [
    'nemo',
    (when) => pxmi({ process: 'A01', ...when }),
    ['re1', 'PXT', { ProcessType: 'A01', MBA: mbas.FI }],
  ],
};

const when = (status, from, to) => ({ status, start: from && december(from), end: to && december(to) });

// Each message follows the one before it, and leaves these of the first nine days valid.
const STORY = [
  ['it ends', when('A16', 3), [1, 2]],
  ['to repeat the end is no mistake', when('A16', 3), [1, 2]],
  ['it starts again, and the gap stays', when('A14', 7), [1, 2, 7, 8, 9]],
  ['a period in the gap leaves the later one', when('A14', 4, 6), [1, 2, 4, 5, 7, 8, 9]],
  ['a ValidityEnd alone ends it', when('A15', undefined, 9), [1, 2, 4, 5, 7, 8]],
  ['one period is withdrawn', when('A16', 4, 6), [1, 2, 7, 8]],
  ['an update shortens a period', when('A15', 7, 8), [1, 2, 7]],
  ['an end before the start withdraws it', when('A16', undefined, 6), [1, 2]],
  ['an end does not prolong it', when('A15', undefined, 5), [1, 2], 'nothing-to-end'],
];

for (const [code, [sender, document, request]] of Object.entries(THINGS)) {
  t.test(`${code} keeps separate periods`, async (t) => {
    const box = await afterDecember(t, mock);
    for (const [name, validity, days, ...findings] of STORY) {
      const verdict = await verdictOn(box, sender, document(validity));
      // Each end of an MGA's only retailer leaves it with none.
      if (code === 'MGRI' && (validity.status === 'A16' || !validity.start))
        findings.push('no-imbalance-retailer');
      t.strictSame([verdict, await daysShown(box, ...request)], [['A01', ...findings], days], name);
    }
    t.strictSame(await verdictOn(box, sender, document(when('A15'))), ['A02', 'A69'], 'no date at all');
    t.strictSame(
      await verdictOn(box, sender, document(when('A15', 5, 5))),
      ['A02', 'A04'],
      'an empty period',
    );
  });
}

t.test('values are refused in a gap, and taken on both sides of it', async (t) => {
  const box = await afterDecember(t, mock);
  for (const [sender, document] of [THINGS.CONI, THINGS.PRUI])
    await upload(box, sender, document(when('A16', 3, 5)));
  const verdicts = [];
  for (const interval of [daysOf(2, 2), daysOf(4, 4), daysOf(5, 5)]) {
    verdicts.push(await verdictOn(box, 'dso1', reci({ retailer: 're2', interval })));
    verdicts.push(await verdictOn(box, 'dso1', rpmi({ interval })));
  }
  t.strictSame(verdicts, [['A01'], ['A01'], ['A02', 'A22'], ['A02', 'A04'], ['A01'], ['A01']]);
});

t.test('a trade that is withdrawn gets no final confirmation', async (t) => {
  const box = await afterDecember(t, mock, { clock: { now: '2025-11-28T09:00:00Z', frozen: true } });
  for (const day of [1, 2]) await upload(box, 'brp1', biti({ interval: daysOf(day, day) }));
  await upload(box, 'brp1', btri({ seller: 'brp2', ...when('A16', 2) }));
  await box.clock.advance('P8D');
  const confirmations = (await box.mailbox('brp2', { dataFlow: 'BICO' })).map(({ content }) =>
    parse(content),
  );
  t.strictSame(
    confirmations.filter((it) => it.DocumentType.v === 'A08').map((it) => it.ScheduleTimeInterval.v),
    [daysOf(1, 1)],
  );
});

t.test("a unit's new types hold from their start", async (t) => {
  const box = await afterDecember(t, mock);
  // In fi-west, re4's normal production is brp2's, and its minor production brp3's.
  const unit = { from: 'dso2', unit: THERMAL, retailer: 're4', mga: 'fi-west' };
  const minorSolar = prui({ ...unit, type: 'Z02', capacity: 0.9, assetType: 'B16', ...when('A15', 4) });
  t.strictSame(await verdictOn(box, 'dso2', minorSolar), ['A01']);
  t.strictSame(await daysShown(box, 'brp2', 'RPM', { ProductionUnit: THERMAL }), [1, 2, 3]);
  t.strictSame(await daysShown(box, 'brp3', 'RPM', { ProductionUnit: THERMAL }), [4, 5, 6, 7, 8, 9]);
  const [thermal] = await read(box, 'tso-fi', 'GENERIC', {
    DocumentType: 'PROD_MGA_PUT',
    MGA: mgas['fi-west'],
    PU_TYPE: 'B37',
    TimeInterval: daysOf(3, 4),
  });
  t.strictSame(thermal.periods, [daysOf(3, 3)]);

  const { body } = await control(box, 'GET', '/market');
  t.strictSame(body.productionUnits['fi-thermal'].productionType, [
    { value: 'Z01', to: '2025-12-03T23:00Z' },
    { value: 'Z02', from: '2025-12-03T23:00Z' },
  ]);
  const copy = await start(t, { market: JSON.parse(JSON.stringify({ ...body, users: {} })) });
  t.strictSame((await control(copy, 'GET', '/market')).body.productionUnits, body.productionUnits);
});

t.test('a new unit is withdrawn, and registered again in another MGA', async (t) => {
  const box = await afterDecember(t, mock);
  const report = rpmi({ at: NEW_UNIT, interval: daysOf(5, 5) });
  t.strictSame(await verdictOn(box, 'dso1', prui(when('A16', 5))), ['A02', '999'], 'there is none yet');
  t.strictSame(await verdictOn(box, 'dso1', prui(when('A14', 5))), ['A01']);
  const inSouth = () => prui({ mga: 'fi-south', ...when('A14', 5) });
  t.strictSame(await verdictOn(box, 'dso1', inSouth()), ['A02', 'A23'], 'it cannot lie in two');
  const byStranger = prui({ from: 'dso2', mga: 'fi-west', ...when('A16', 5) });
  t.strictSame(await verdictOn(box, 'dso2', byStranger), ['A02', 'A78']);
  t.strictSame(await verdictOn(box, 'dso1', prui(when('A16', 5))), ['A01']);
  t.strictSame(await verdictOn(box, 'dso1', report), ['A02', 'A04']);

  const residuals = async () =>
    (await readDays(box, 'dso1', 'MIM')).map(({ points }) => points[4].OutQty - points[4].InQty);
  const [south, north] = await residuals();
  t.strictSame(await verdictOn(box, 'dso1', inSouth()), ['A01']);
  t.strictSame(await verdictOn(box, 'dso1', rpmi({ at: NEW_UNIT, interval: daysOf(5, 5) })), ['A01']);
  t.strictSame(await residuals(), [south - 96 * 12 * MWH, north]);
});

t.test('the series of one message apply in order', async (t) => {
  const box = await afterDecember(t, mock);
  const [first, ...rest] = [when('A14', 2), when('A16', 4), when('A14', 6, 8)].map(coni);
  const details = rest.map((xml) => /<PartyDetails>[^]*<\/PartyDetails>/.exec(xml)[0]).join('');
  t.strictSame(await verdictOn(box, 'dso1', first.replace('</PartyDetails>', `$&${details}`)), ['A01']);
  const { body } = await control(box, 'GET', '/parties/re1');
  t.strictSame(
    body.relations.filter(({ id }) => id.startsWith('consumption-')).map(({ from, to }) => `${from}/${to}`),
    [daysOf(2, 3), daysOf(6, 7)],
  );
});

t.test('a message cannot give one entry more than 1,000 periods', async (t) => {
  const box = await afterDecember(t, mock);
  const [before, details, after] = coni(when('A14', 1, 2)).split(/(<PartyDetails>[^]*<\/PartyDetails>)/);
  const periods = Array.from({ length: 1001 }, (_, index) =>
    details.replace(december(2), december(2 * index + 4)).replace(december(1), december(2 * index + 3)),
  );
  const { reasons, explanation } = await upload(box, 'dso1', before + periods.join('') + after);
  t.strictSame(reasons, ['A02', '999']);
  t.match(explanation, /more than 1000 periods/);
});

t.test('a market with one entry for each period keeps the values of both', async (t) => {
  const thing = { mga: 'fi-north', party: 're2' };
  const consumption = { 're2-fi-north': { to: '2025-12-03' }, again: { ...thing, from: '2025-12-06' } };
  const own = await start(t, { gates: false, market: { extends: 'default', consumption } });
  const box = await afterDecember(t, own);
  const [, document, request] = THINGS.CONI;
  await upload(box, 'dso1', reci({ retailer: 're2', interval: daysOf(7, 7) }));
  t.strictSame(await verdictOn(box, 'dso1', document(when('A15', 2, 8))), ['A01']);
  t.strictSame(await daysShown(box, ...request), [1, 2, 3, 4, 5, 6, 7]);
  const [seventh] = await read(box, 're2', 'REC', { ...IN_NORTH, TimeInterval: daysOf(7, 7) });
  t.strictSame(column(seventh, 'EnergyQuantity'), repeat(96, -7 * MWH));
  t.strictSame(await verdictOn(box, 'dso1', document(when('A16', 2))), ['A01']);
  t.strictSame(await daysShown(box, ...request), [1]);
});

t.test("to end one imbalance retailer leaves its successor's term", async (t) => {
  const box = await afterDecember(t, mock);
  t.strictSame(await verdictOn(box, 'dso1', mgri({ retailer: 're1', ...when('A16', 4) })), ['A02', 'A22']);
  await upload(box, 'dso1', mgri({ retailer: 're1', ...when('A14', 4) }));
  t.strictSame(await verdictOn(box, 'dso1', mgri({ retailer: 're2', ...when('A15', undefined, 4) })), [
    'A01',
  ]);
  const all = await readDays(box, 'dso1', 'MIM', IN_NORTH);
  t.strictSame(
    all.map(({ Party, periods }) => [Party, periods]),
    [
      [parties.brp2.code, [daysOf(1, 3)]],
      [parties.brp1.code, [daysOf(4, 9)]],
    ],
  );
});

t.test('to withdraw an imbalance retailer lets its predecessor carry on', async (t) => {
  const box = await afterDecember(t, mock);
  const send = (retailer, ...validity) => verdictOn(box, 'dso1', mgri({ retailer, ...when(...validity) }));
  const terms = async () =>
    (await readDays(box, 'dso1', 'MIM', IN_NORTH)).map(({ Party, periods }) => [Party, periods]);
  t.strictSame([await send('re1', 'A14', 4), await send('re1', 'A16', 4)], [['A01'], ['A01']]);
  t.strictSame(await terms(), [[parties.brp2.code, [daysOf(1, 9)]]]);
  t.strictSame(
    [await send('re1', 'A14', 4), await send('re1', 'A16', 6)],
    [['A01'], ['A01', 'no-imbalance-retailer']],
  );
  t.strictSame(await terms(), [
    [parties.brp2.code, [daysOf(1, 3)]],
    [parties.brp1.code, [daysOf(4, 5)]],
  ]);
});

t.test('an end that may have meant one retailer says that it ends the whole unit', async (t) => {
  for (const [retailer, day, findings] of [
    ['re1', 4, [{ code: 'ends-whole-unit', advice: undefined }]],
    ['re2', 4, [{ code: 'ends-whole-unit', advice: true }]],
    ['re2', 6, []],
  ]) {
    const box = await afterDecember(t, mock);
    const send = (fields) => upload(box, 'dso1', prui({ unit: HYDRO, assetType: 'B31', ...fields }));
    await send({ retailer: 're2', ...when('A15', 4) });
    t.strictSame((await send({ retailer, ...when('A15', undefined, day) })).reasons, ['A01']);
    matches(t, (await box.journal({ limit: 1 })).entries[0].findings, findings, `${retailer} on day ${day}`);
  }
});

t.test('no accepted structure message changes any value before its own start', async (t) => {
  const box = await afterDecember(t, mock);
  const LAST = 6;
  const requests = [
    ...['brp1', 'brp2', 'brp3'].map((brp) => [brp, 'IM', { Currency: 'EUR', MBA: mbas.FI }]),
    ...['brp1', 'brp2', 'brp3', 're2'].map((party) => [party, 'RPM']),
    ...['dso1', 'dso2'].map((dso) => [dso, 'MIM']),
    ['dso1', 'REC', IN_NORTH],
    ['brp1', 'BIT', { MBA: mbas.FI }],
    ['nemo', 'PXT', { ProcessType: 'A01', MBA: mbas.FI }],
    ['tso-fi', 'GENERIC', { DocumentType: 'PROD_MGA_PUT', PU_TYPE: 'B31', TimeResolution: 'PT1H' }],
  ];
  /** Every value, with who got it and what its series says of itself, apart from the identification. */
  async function everything() {
    const responses = await Promise.all(
      requests.map(([party, flow, attributes]) => readDays(box, party, flow, attributes, LAST)),
    );
    const isAboutSeries = ([name]) => !/^(id|periods|points)$|(Identification|DateTime|Period)$/.test(name);
    return responses.flatMap((all, index) =>
      all.flatMap((series) => {
        const fields = Object.entries(series).filter(isAboutSeries);
        return series.points.map((point) => [dayOfPoint(point), JSON.stringify([index, fields, point])]);
      }),
    );
  }
  const before = (values, day) => values.flatMap(([own, text]) => (own < day ? text : [])).sort();

  const any = fc.constantFrom;
  const kinds = { type: any('Z01', 'Z02'), assetType: any('B19', 'B31'), capacity: any(0.5, 40) };
  const subjects = fc.oneof(
    fc.tuple(any(coni), fc.record({ retailer: any('re1', 're2'), type: any('A04', 'B36', 'A15') })),
    fc.tuple(any(mgri), fc.record({ retailer: any('re1', 're2') })),
    fc.tuple(any(prui), fc.record({ unit: any(HYDRO, NEW_UNIT), retailer: any('re1', 're2'), ...kinds })),
    fc.tuple(
      any(prui),
      fc.record({
        from: any('dso2'),
        unit: any(THERMAL),
        mga: any('fi-west'),
        retailer: any('re3', 're4'),
        ...kinds,
      }),
    ),
    fc.tuple(any(btri), fc.record({ from: any('brp1'), seller: any('brp2', 'brp3') })),
    fc.tuple(any(pxmi), fc.record({ from: any('nemo'), trader: any('re1', 're2'), process: any('A01') })),
  );
  const messages = fc.sample(
    fc.tuple(subjects, any('A14', 'A15', 'A16'), any(2, 3, 4, 5, 6), any('start', 'end', 'both'), any(1, 2)),
    { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 30) },
  );

  let values = await everything();
  let effective = 0;
  for (const [[write, subject], status, day, dates, length] of messages) {
    const validity = { start: [day], end: [undefined, day], both: [day, day + length] }[dates];
    const change = { ...subject, ...when(status, ...validity) };
    const { reasons } = await upload(box, subject.from ?? 'dso1', write(change));
    const now = await everything();
    // What is rejected changes nothing at all.
    const unchanged = reasons[0] === 'A01' ? day : LAST + 1;
    t.strictSame(
      before(now, unchanged),
      before(values, unchanged),
      `${write.name} ${status} with ${dates} on day ${day}`,
    );
    if (String(before(now, LAST + 1)) !== String(before(values, LAST + 1))) effective++;
    values = now;
  }
  t.ok(effective >= 10, `${effective} of the messages changed a later value`);
});
