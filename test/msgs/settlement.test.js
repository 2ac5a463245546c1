import fc from 'fast-check';
import t from 'tap';
import { exampleDocument, parse, upload } from '../support/client.js';
import { TOMORROW, YESTERDAY, start } from '../support/mock.js';
import { MWH, bilateral, column, imbalance, minus, net, read } from '../support/readings.js';
import {
  biti,
  mbas,
  mergedReci,
  mgas,
  mgxi,
  parties,
  productionUnits,
  reci,
  regulationObjects,
  repeat,
  rpmi,
} from '../support/reports.js';
import { seriesOf, units } from '../support/series.js';

const HOUR = '2025-11-11T10:00Z/2025-11-11T11:00Z';

async function accept(t, mock, user, document) {
  const { reasons, explanation } = await upload(mock, user, document);
  t.strictSame([reasons, explanation], [['A01'], null]);
}

t.test('a trade moves both imbalances by exactly its change, once its day has passed', async (t) => {
  const [mock, untouched] = [await start(t), await start(t, { now: '2025-11-12T09:00:00Z' })];
  const generated = await bilateral(mock);
  await accept(t, mock, 'brp1', biti({ values: repeat(96, '7.123456') }));
  const day = { TimeInterval: TOMORROW };
  t.strictSame(await read(mock, 'brp1', 'IM', { ...day, Currency: 'EUR' }), []);
  await mock.clock.advance('P2D');
  const change = minus(repeat(96, 7_123_456), generated);
  t.strictSame(minus(await imbalance(mock, 'brp1', day), await imbalance(untouched, 'brp1', day)), change);
  t.strictSame(minus(await imbalance(untouched, 'brp2', day), await imbalance(mock, 'brp2', day)), change);
  const px = { ...day, ProcessType: 'A01' };
  t.strictSame(
    await read(mock, 'brp1', 'PXT', px),
    await read(untouched, 'brp1', 'PXT', px),
    'generated inputs do not react',
  );
});

t.test("matching follows the Handbook's rules", async (t) => {
  const mock = await start(t);
  const interval = '2025-11-11T10:00Z/2025-11-11T11:30Z';
  const generated = await bilateral(mock);
  await accept(t, mock, 'brp1', biti({ interval, values: [10, 10, 10, -4, 0, -3] }));
  t.strictSame(
    await bilateral(mock, { TimeInterval: interval }),
    [10, 10, 10, -4, 0, -3].map((it) => it * MWH),
    'one side stands',
  );
  // brp2 names itself as the buyer, so its sale is negative.
  await accept(
    t,
    mock,
    'brp2',
    biti({
      from: 'brp2',
      interval,
      values: [-10, -8, 10, -4, -5, 9],
      series: [{ InParty: parties.brp2, OutParty: parties.brp1 }],
    }),
  );
  t.strictSame(
    await bilateral(mock, { TimeInterval: interval }),
    [10, 8, 0, 0, 0, -3].map((it) => it * MWH),
  );
  t.strictSame(
    (await bilateral(mock)).slice(0, 44),
    generated.slice(0, 44),
    'other ISPs keep their generated values',
  );
  await accept(t, mock, 'tso-fi', biti({ from: 'tso-fi', interval, values: repeat(6, 1) }));
  t.strictSame(
    await bilateral(mock, { TimeInterval: interval }),
    repeat(6, MWH),
    "a TSO's value is the matched one",
  );
});

t.test('an hour in kWh or MWh is split to the watt-hour', async (t) => {
  const mock = await start(t);
  const property = fc.asyncProperty(
    fc.integer({ min: -2e9, max: 2e9 }),
    fc.constantFrom(['MWH', 6], ['KWH', 3]),
    async (wh, [MeasurementUnit, decimals]) => {
      const values = [(wh / 10 ** decimals).toFixed(decimals)];
      await accept(
        t,
        mock,
        'brp1',
        biti({ interval: HOUR, resolution: 'PT1H', values, series: [{ MeasurementUnit }] }),
      );
      const quarters = await bilateral(mock, { TimeInterval: HOUR });
      return quarters.reduce((a, b) => a + b) === wh && Math.max(...quarters) - Math.min(...quarters) <= 1;
    },
  );
  await fc.assert(property, {
    seed: 3,
    numRuns: 25,
    examples: [
      [1, ['MWH', 6]],
      [-7, ['KWH', 3]],
    ],
  });
});

t.test('consumption moves its BRP one way, and the MGA imbalance the other', async (t) => {
  const mock = await start(t);
  const state = async () => ({
    consumption: column(
      (
        await read(mock, 'dso1', 'REC', { MGA: mgas['fi-north'], PartyRE: parties.re1, BusinessType: 'A04' })
      )[0],
      'EnergyQuantity',
    ),
    mga: net((await read(mock, 'dso1', 'MIM', { MGA: mgas['fi-north'] }))[0]),
    brp1: await imbalance(mock, 'brp1'),
    // re2 answers for this MGA's imbalance, and is with brp2.
    brp2: await imbalance(mock, 'brp2'),
  });
  const before = await state();
  await accept(t, mock, 'dso1', reci({ unit: 'KWH', values: repeat(96, '-7000.5') }));
  const after = await state();
  t.strictSame(after.consumption, repeat(96, -7_000_500));
  const change = minus(after.consumption, before.consumption);
  t.strictSame(minus(after.brp1, before.brp1), change);
  t.strictSame(minus(before.mga, after.mga), change);
  t.strictSame(minus(before.brp2, after.brp2), change);
});

t.test('production keeps its quality, and what is missing counts as 0 and stays missing', async (t) => {
  const mock = await start(t);
  const values = [
    { EnergyQuantity: 1, QuantityQuality: 21 },
    { EnergyQuantity: 2, QuantityQuality: 56 },
    { QuantityQuality: 46 },
    ...repeat(93, 3),
  ];
  await accept(t, mock, 'dso1', rpmi({ values }));
  const [unit] = await read(mock, 're1', 'RPM', { ProductionUnit: productionUnits['fi-hydro'] }).then(
    (all) => [{ points: all.flatMap(({ points }) => points) }],
  );
  t.strictSame(unit.points.slice(0, 3), [
    { time: '2025-11-08T23:00Z', EnergyQuantity: MWH, QuantityQuality: '21' },
    { time: '2025-11-08T23:15Z', EnergyQuantity: 2 * MWH, QuantityQuality: '56' },
    { time: '2025-11-08T23:45Z', EnergyQuantity: 3 * MWH },
  ]);
  const [hydro] = await read(mock, 'tso-fi', 'GENERIC', {
    DocumentType: 'PROD_MGA_PUT',
    MGA: mgas['fi-north'],
    PU_TYPE: 'B31',
  });
  t.strictSame(column(hydro, 'Value'), [MWH, 2 * MWH, 0, ...repeat(93, 3 * MWH)]);

  await accept(t, mock, 'dso1', mergedReci());
  t.strictSame(
    column((await read(mock, 'brp1', 'MPR', { AssetType: 'B16' }))[0], 'EnergyQuantity'),
    repeat(96, 2 * MWH),
  );
});

t.test('exchanges are matched, and their trade follows', async (t) => {
  const mock = await start(t);
  const filter = { InMGA: mgas['fi-north'], OutMGA: mgas['se-north'] };
  const mim = async () => net((await read(mock, 'dso2', 'MIM', { MGA: mgas['se-north'] }))[0]);
  const [before, generated] = [
    await mim(),
    column((await read(mock, 'dso1', 'MGX', filter))[0], 'EnergyQuantity'),
  ];
  await accept(t, mock, 'dso1', mgxi({ values: repeat(96, 3) }));
  await accept(
    t,
    mock,
    'dso2',
    mgxi({
      from: 'dso2',
      own: 'se-north',
      into: 'se-north',
      outOf: 'fi-north',
      values: [1, ...repeat(95, -2)],
    }),
  );
  const matched = [0, ...repeat(95, 2 * MWH)];
  t.strictSame(column((await read(mock, 'dso2', 'MGX', filter))[0], 'EnergyQuantity'), matched);
  t.strictSame(column((await read(mock, 're1', 'MGT', filter))[0], 'Qty'), matched);
  t.strictSame(
    minus(await mim(), before),
    minus(matched, generated),
    'more export leaves the Out MGA short, which its term covers',
  );
});

t.test("each other flow's values show in its INFS flow", async (t) => {
  const mock = await start(t);
  const tomorrow = { TimeInterval: TOMORROW };
  const spot = { ...tomorrow, MBA: mbas.FI, BusinessType: 'A62', Currency: 'EUR' };
  const cases = [
    ['PXTI', 'nemo', 'brp1', 'PXT', { ...tomorrow, ProcessType: 'A01', MBA: mbas.FI }],
    ['PXFI', 'nemo', 'nemo', 'PXF', { ...tomorrow, ProcessType: 'A01', InArea: mbas.FI, OutArea: mbas.NO4 }],
    ['EPFI', 'tso-no', 'tso-no', 'PXP_TSO', { ...tomorrow, ProcessType: 'Z15', InArea: mbas.NO2 }],
    ['PRPI', 'tso-fi', 'brp1', 'PRP', { ...tomorrow, MBA: mbas.FI }],
    ['ACRI', 'tso-fi', 'bsp1', 'ACR', { BusinessType: 'A10', MBA: mbas.FI }],
    ['CREI', 'tso-fi', 'bsp1', 'CRE', { BusinessType: 'A10', MBA: mbas.FI, TimeResolution: 'PT1H' }],
    ['SPTI', 'nemo', 'brp1', 'REP', spot],
    ['SPCI', 'selecting-service', 'brp1', 'REP', spot],
    ['REPI', 'tso-fi', 'brp1', 'REP', { ...spot, TimeInterval: YESTERDAY, BusinessType: 'B20' }],
  ];
  for (const [index, [flow, sender, reader, infs, attributes]] of cases.entries()) {
    const value = `${40 + index}.25`;
    await accept(
      t,
      mock,
      sender,
      (await exampleDocument(mock, flow)).replace(
        /(?<=<(Qty|Price) v="|<quantity>|<price\.amount>)[-\d.]+/g,
        value,
      ),
    );
    const [{ points }] = await read(mock, reader, infs, attributes);
    t.strictSame(
      new Set(points.map(({ Qty, Price }) => Qty ?? Price)),
      new Set([units(value, infs === 'REP' ? 2 : 6)]),
      flow,
    );
  }
});

t.test('reserves move the adjustment, and delivered ones take the place of activated', async (t) => {
  const mock = await start(t);
  const object = { RegulationObject: regulationObjects['ro-fi-hydro'] };
  const up = async (party, flow, attributes) =>
    column(
      (await read(mock, party, flow, { ...object, ...attributes })).find(
        ({ Direction }) => Direction === 'A01',
      ),
      'Qty',
    );
  const before = {
    adjustment: await up('brp1', 'IBA'),
    imbalance: await imbalance(mock, 'brp1'),
    afrr: await up('bsp1', 'ACR', { BusinessType: 'A12' }),
  };

  // Special regulation is new on this object.
  const special = (await exampleDocument(mock, 'ACRI'))
    .replace('"Z31"', '"Z35"')
    .replace(/<Qty v="[^"]*" \/>/g, '<Qty v="2"/><SettlementAmount v="99.5"/>');
  await accept(t, mock, 'tso-fi', special);
  t.strictSame(
    (await read(mock, 'bsp1', 'ACR', { ...object, BusinessType: 'A10', ReasonCode: 'Z35' })).map(
      ({ points }) => points[0],
    ),
    [{ time: '2025-11-08T23:00Z', Qty: 2 * MWH, SettlementAmount: 9950 }],
  );
  t.strictSame(minus(await up('brp1', 'IBA'), before.adjustment), repeat(96, 2 * MWH));
  t.strictSame(minus(await imbalance(mock, 'brp1'), before.imbalance), repeat(96, -2 * MWH));

  await accept(t, mock, 'bsp1', (await exampleDocument(mock, 'DERI')).replace(/(?<=<quantity>)[\d.]+/g, '1'));
  t.strictSame(minus(await up('brp1', 'IBA'), before.adjustment), minus(repeat(96, 3 * MWH), before.afrr));
});

t.test('reported regulation prices set the imbalance price and amount', async (t) => {
  const mock = await start(t);
  const prices = await exampleDocument(mock, 'REPI');
  await accept(t, mock, 'tso-fi', prices.replace(/(?<=<Price v=")[-\d.]+/g, '40'));
  await accept(
    t,
    mock,
    'tso-fi',
    (await exampleDocument(mock, 'REPI'))
      .replace('"B20"', '"B22"')
      .replace(/<Price v="[^"]*"/g, '<Direction v="A01"'),
  );
  t.strictSame(
    column(
      (await read(mock, 'brp1', 'REP', { MBA: mbas.FI, BusinessType: 'Z74', Currency: 'EUR' }))[0],
      'Price',
    ),
    repeat(96, 4000),
  );
  const [result] = await read(mock, 'brp1', 'IM', { MBA: mbas.FI, Currency: 'EUR' });
  t.strictSame(
    column(result, 'SettlementAmount'),
    net(result).map((wh) => Math.sign(wh) * Math.round((Math.abs(wh) * 4000) / MWH)),
  );
});

t.test("the Selecting Service forwards a NEMO's prices, and a curve holds its points", async (t) => {
  const mock = await start(t);
  const document = (await exampleDocument(mock, 'SPCI', 'nemo'))
    .replace('44X-00000000004B', '45V000000000066Q')
    .replace('>A05<', '>A36<')
    .replace('<curveType>A01', '<curveType>A03')
    .replace(
      /<Point>[^]*<\/Point>/,
      [
        [1, 10],
        [3, -2.5],
      ]
        .map(
          ([at, price]) => `<Point><position>${at}</position><price.amount>${price}</price.amount></Point>`,
        )
        .join(''),
    );
  await accept(t, mock, 'selecting-service', document);
  const [spot] = await read(mock, 'brp1', 'REP', {
    TimeInterval: TOMORROW,
    MBA: mbas.FI,
    BusinessType: 'A62',
    Currency: 'EUR',
  });
  t.strictSame(column(spot, 'Price'), [1000, 1000, ...repeat(94, -250)]);
});

t.test('a value beyond the generated ones shows at once', async (t) => {
  const mock = await start(t);
  const interval = '2025-12-24T10:00Z/2025-12-24T11:00Z';
  await accept(t, mock, 'brp1', biti({ interval, values: [1, 2, 3, 4] }));
  const all = await read(mock, 'brp2', 'BIT', { TimeInterval: '2025-12-01T00:00Z/2026-01-01T00:00Z' });
  t.strictSame(
    all.map(({ periods }) => periods),
    [[interval]],
  );
  const [confirmation] = await mock.mailbox('brp2');
  t.strictSame(column(seriesOf(parse(confirmation.content))[0], 'Qty'), column(all[0], 'Qty'));
});
