import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from '#src/db/sqlite.js';
import { startMock } from 'esett-mock';
import t from 'tap';
import { fixture } from '../compatibility/fixture.js';
import { NEW_UNIT, acri, coni } from '../support/inbound-documents.js';
import { matches } from '../support/match.js';
import { control, folder, start } from '../support/mock.js';
import { column } from '../support/readings.js';
import { mbas, mgas, productionUnits, regulationObjects, repeat } from '../support/reports.js';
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
const HYDRO = { ProductionUnit: productionUnits['fi-hydro'] };
const IN_NORTH = { MGA: mgas['fi-north'] };
const periods = [{ to: '2025-12-03' }, { from: '2025-12-05', to: '2025-12-06' }, { from: '2025-12-08' }];
const fromTheFourth = (key, old, value) => [
  { [key]: old, to: '2025-12-04' },
  { [key]: value, from: '2025-12-04' },
];

t.test('an entry of any section can be valid in separate periods', async (t) => {
  const box = await afterDecember(t, mock);
  const object = { RegulationObject: regulationObjects['ro-fi-hydro'] };
  const day = { ProcessType: 'A01' };
  for (const [section, id, ...request] of [
    ['mbas', 'FI', 'brp1', 'IM', { Currency: 'EUR', MBA: mbas.FI }],
    [
      'mbas',
      'FI',
      'brp1',
      'REP',
      { Currency: 'EUR', MBA: mbas.FI, BusinessType: 'A62', TimeResolution: 'PT1H' },
    ],
    ['externalAreas', 'NSL', 'nemo', 'PXF', { ProcessType: 'Z15', InArea: mbas.NO2 }],
    ['borders', 'FI-NO4', 'nemo', 'PXF', { ...day, InArea: mbas.FI, OutArea: mbas.NO4 }],
    ['mgas', 'fi-north', 're1', 'RPM', HYDRO],
    ['rbrs', 're1-fi-north', 'brp1', 'RPM', HYDRO],
    ['regulationObjects', 'ro-fi-hydro', 'brp1', 'PRP', object],
    ['consumption', 're2-fi-north', 're2', 'REC', IN_NORTH],
    ['productionUnits', 'fi-hydro', 're1', 'RPM', HYDRO],
    ['mergedProduction', 're2-fi-north-wind', 're2', 'MPR'],
    ['activatedReserves', 'fi-fcr', 'bsp1', 'ACR', { BusinessType: 'A11', ...object }],
    ['capacityReserves', 'fi-afrr', 'bsp1', 'CRE', { BusinessType: 'A12', MBA: mbas.FI }],
    ['exchanges', 'fi-south-west', 'dso1', 'MGX', { OutMGA: mgas['fi-west'] }],
    ['exchangeTrades', 're1-re2', 're1', 'MGT'],
    ['bilateralTrades', 'brp1-brp2-fi', 'brp1', 'BIT', { AgreementID: '1', MBA: mbas.FI }],
    ['pxTrades', 're1-fi', 're1', 'PXT', day],
  ]) {
    await box.use({ market: { [section]: { [id]: { periods } } } });
    t.strictSame(
      [...new Set(await daysShown(box, ...request))],
      [1, 2, 5, 8, 9],
      `${section} in ${request[1]}`,
    );
  }
  await box.use({
    market: { productionUnits: { 'fi-hydro': { periods, from: '2025-12-02', to: '2025-12-09' } } },
  });
  t.strictSame(await daysShown(box, 're1', 'RPM', HYDRO), [2, 5, 8], 'from and to limit the periods');
  await box.use({ market: { productionUnits: { 'fi-hydro': { periods: [] } } } });
  t.strictSame(await daysShown(box, 're1', 'RPM', HYDRO), [], 'without a period it is never valid');
});

t.test(
  'a dated key gives the values of its old value before the date, and of its new one after',
  async (t) => {
    const box = await afterDecember(t, mock);
    const object = { RegulationObject: regulationObjects['ro-fi-hydro'] };
    const production = ['re1', 'RPM', HYDRO, 'EnergyQuantity'];
    for (const [key, stepKey, old, value, party, flow, attributes, element] of [
      ['capacityMw', 'value', 120, 60, ...production],
      ['assetType', 'value', 'B31', 'B19', ...production],
      [
        'mga',
        'id',
        'fi-north',
        'fi-south',
        'dso1',
        'MGX',
        { InMGA: mgas['fi-south'], OutMGA: mgas['fi-grid'] },
        'EnergyQuantity',
      ],
      ['regulationObject', 'id', 'ro-fi-hydro', 'ro-fi-thermal', 'brp1', 'PRP', object, 'Qty'],
    ]) {
      const valuesWith = async (written) => {
        await box.use({ market: { productionUnits: { 'fi-hydro': { [key]: written } } } });
        return column((await readDays(box, party, flow, attributes))[0], element);
      };
      const [before, after] = [await valuesWith(old), await valuesWith(value)];
      t.strictNotSame(before, after, `${key} matters`);
      t.strictSame(
        await valuesWith(fromTheFourth(stepKey, old, value)),
        [...before.slice(0, 3), ...after.slice(3)],
        key,
      );
    }
  },
);

t.test('a regulation object that changes MBA is settled and paid where it lies', async (t) => {
  const box = await afterDecember(t, mock);
  const RegulationObject = regulationObjects['ro-fi-hydro'];
  async function valuesWith(mba) {
    await box.use({ market: { regulationObjects: { 'ro-fi-hydro': { mba } } } });
    const activated = await readDays(box, 'bsp1', 'ACR', { BusinessType: 'A10', RegulationObject });
    const [imbalance] = await readDays(box, 'brp1', 'IM', { Currency: 'EUR', MBA: mbas.SE1 });
    const rows = [...activated, imbalance].flatMap(({ points, AcquiringArea, Direction, reasons }) =>
      points.map((point) => ({ ...point, AcquiringArea, Direction, reasons })),
    );
    const on = (test) => rows.filter((row) => test(dayOfPoint(row))).map((row) => JSON.stringify(row));
    return [on((day) => day < 4).sort(), on((day) => day >= 4).sort()];
  }
  const [inFinland, inSweden] = [await valuesWith('FI'), await valuesWith('SE1')];
  t.strictNotSame(inFinland[1], inSweden[1]);
  t.strictSame(await valuesWith(fromTheFourth('id', 'FI', 'SE1')), [inFinland[0], inSweden[1]]);

  const verdictAt = (day) =>
    verdictOn(box, 'tso-fi', acri({ interval: daysOf(day, day), values: repeat(96, 1) }));
  t.strictSame([await verdictAt(3), await verdictAt(4)], [['A01'], ['A02', 'A23']]);
});

t.test('merged production that changes type is two series', async (t) => {
  const assetType = fromTheFourth('value', 'B19', 'B16');
  const box = await afterDecember(t, mock, {
    market: { mergedProduction: { 're2-fi-north-wind': { assetType } } },
  });
  t.strictSame(
    (await readDays(box, 're2', 'MPR')).map(({ AssetType, points }) => [AssetType, points.length]),
    [
      ['B19', 3],
      ['B16', 6],
    ],
  );
});

t.test('a mistake in the dates is reported with its line', async (t) => {
  const unit = (text) => `extends: default\nproductionUnits:\n  fi-hydro:\n    ${text}`;
  const cases = [
    [
      unit('periods:\n      - { to: 2025-01-01 }\n      - { from: 2024-01-01 }'),
      /:6: .*periods\[1\]: overlaps/,
    ],
    [unit('periods: [{ from: 2025-01-01, to: 2024-01-01 }]'), /:4: .*periods\[0\]\.to: must be later/],
    [unit('periods: { from: 2025-01-01 }'), /:4: .*periods: must be a list/],
    [unit('assetType: [{ value: B19, from: 2025-01-01 }]'), /:4: .*has no value before 2024-12-31T23:00Z/],
    [unit('mga: [{ id: fi-north, to: 2025-01-01 }]'), /:4: .*mga: has no value at 2024-12-31T23:00Z/],
    [unit('productionType: []'), /:4: .*needs at least one value/],
    [unit('productionType: [{ value: Z03 }]'), /:4: .*productionType\[0\]\.value: "Z03" is not allowed/],
    [unit('capacityMw: [{ id: 5 }]'), /:4: .*capacityMw\[0\]\.value: is missing/],
    [
      'extends: default\nmergedProduction:\n  re1-fi-south-thermal:\n    productionType: Z02\n    assetType: [{ value: B37, to: 2025-01-01 }, { value: B16, from: 2025-01-01 }]',
      /:3: .*describes the same thing as "re1-fi-south-solar"/,
    ],
  ];
  const files = folder(t, Object.fromEntries(cases.map(([text], index) => [`${index}.yaml`, text])));
  for (const [index, [, words]] of cases.entries()) {
    const error = await startMock({ market: join(files, `${index}.yaml`) }).then(
      (it) => it.close(),
      (it) => it,
    );
    matches(t, error?.message ?? 'it loaded', words);
  }
});

// The rows that the release of format 1 stored for a CONI, two PRUI, an MGRI and a BTRI.
const FORMAT_1_CHANGES = [
  ['bilateralTrades', 'brp1-brp2-fi', { to: '2025-12-07T23:00Z' }],
  ['consumption', 're2-fi-north', { businessType: 'A04', settlementMethod: 'E02', to: '2025-12-03T23:00Z' }],
  [
    'mgas',
    'fi-north',
    {
      imbalanceRetailer: [
        { id: 're2', to: '2025-12-06T23:00Z' },
        { id: 're1', from: '2025-12-06T23:00Z' },
      ],
    },
  ],
  [
    'productionUnits',
    'fi-thermal',
    {
      name: 'Uusituuli',
      retailer: [
        { id: 're3', to: '2022-12-31T23:00Z' },
        { id: 're4', from: '2022-12-31T23:00Z', to: '2025-12-05T23:00Z' },
        { id: 're4', from: '2025-12-05T23:00Z' },
      ],
      assetType: 'B19',
      capacityMw: 0.9,
      productionType: 'Z02',
    },
  ],
  [
    'productionUnits',
    'unit-4e4bf8d00af1',
    {
      ...NEW_UNIT,
      name: 'Uusituuli',
      mga: 'fi-north',
      retailer: [{ id: 're1', from: '2025-12-04T23:00Z' }],
      assetType: 'B19',
      productionType: 'Z01',
      capacityMw: 12,
      from: '2025-12-04T23:00Z',
    },
  ],
];

t.test('a database of format 1 keeps what uploads did to its structure, and takes more', async (t) => {
  const db = join(folder(t), 'esett.db');
  copyFileSync(fixture('format-1.db'), db);
  const old = openSqlite(db);
  const insert = old.prepare("INSERT INTO market_entries VALUES ('change', ?, ?, ?)");
  for (const [section, id, entry] of FORMAT_1_CHANGES) insert.run(section, id, JSON.stringify(entry));
  old.close();

  const options = { db, gates: false, now: '2026-01-05T09:00:00Z' };
  const first = await start(t, options);
  const thermal = { ProductionUnit: productionUnits['fi-thermal'] };
  t.strictSame(
    await daysShown(first, 'brp1', 'BIT', { AgreementID: '1', MBA: mbas.FI }),
    [1, 2, 3, 4, 5, 6, 7],
  );
  t.strictSame(await daysShown(first, 'brp1', 'MIM', IN_NORTH), [7, 8, 9]);
  t.strictSame(await daysShown(first, 'brp3', 'RPM', thermal), [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  t.equal(
    (await control(first, 'GET', '/market')).body.productionUnits['unit-4e4bf8d00af1'].code,
    NEW_UNIT.code,
  );
  const again = coni({ retailer: 're2', type: 'A04', start: december(8) });
  t.strictSame(await verdictOn(first, 'dso1', again), ['A01']);
  await first.close();

  const migrated = openSqlite(db);
  t.ok(migrated.pragma('user_version', { simple: true }) > 1, 'the release of format 1 refuses it now');
  migrated.close();
  t.strictSame(await daysShown(await start(t, options), 're2', 'REC', IN_NORTH), [1, 2, 3, 8, 9]);
});
