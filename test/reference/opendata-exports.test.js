import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { blocksOf } from '../support/docs.js';
import { REFERENCE, folder, start } from '../support/mock.js';
import { column, read } from '../support/readings.js';
import { mbas, mgas, productionUnits } from '../support/reports.js';
import { units } from '../support/series.js';

const DAY = '2026-06-23T22:00Z/2026-06-24T22:00Z';
const fileOf = (name) => join(REFERENCE, 'opendata', `esett_${name}_20260624.csv`);
const rowsOf = (name) =>
  readFileSync(fileOf(name), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(';'));
const numbersOf = (rows, at, decimals) => rows.map((cells) => units(cells[at].replace(',', '.'), decimals));

const mock = await start(t);
await mock.clock.set('2026-07-20T09:00:00Z');

t.test("eSett's export of prices loads as the docs show, into each of its areas", async (t) => {
  const scenario = blocksOf('your-numbers.md', 'yaml').find((text) => text.includes('imbalance-prices.csv'));
  const path = folder(t, { 'prices.yaml': scenario });
  copyFileSync(fileOf('imbalance_prices'), join(path, 'imbalance-prices.csv'));
  await mock.use(join(path, 'prices.yaml'));
  for (const area of ['SE1', 'SE2', 'SE3', 'SE4']) {
    const rows = rowsOf('imbalance_prices').filter((cells) => cells[2] === area);
    const asked = { MBA: mbas[area], Currency: 'EUR', TimeInterval: DAY };
    const ask = async (BusinessType) => (await read(mock, 'brp1', 'REP', { ...asked, BusinessType }))[0];
    for (const [type, at] of Object.entries({ Z75: 3, Z74: 4, B20: 5, B21: 6 }))
      t.strictSame(column(await ask(type), 'Price'), numbersOf(rows, at, 2), `${area} ${type}`);
    const directions = rows.map((cells) => ({ 1: 'A01', '-1': 'A02', 0: 'A04' })[cells[10]]);
    t.strictSame(column(await ask('B22'), 'Direction'), directions, `${area} B22`);
  }
});

t.test("eSett's exports of volumes load", async (t) => {
  const consumption = { dataFlow: 'REC', filter: { MGA: 'se-middle' } };
  const production = { dataFlow: 'RPM', filter: { ProductionUnit: 'fi-hydro' } };
  const fetched = async (entry, TimeInterval) => {
    await mock.use({ data: [entry] });
    const [party, asked] =
      entry.dataFlow === 'REC'
        ? ['re4', { MGA: mgas['se-middle'] }]
        : ['re1', { ProductionUnit: productionUnits['fi-hydro'] }];
    return column((await read(mock, party, entry.dataFlow, { ...asked, TimeInterval }))[0], 'EnergyQuantity');
  };
  for (const [name, at, entry, interval = DAY] of [
    ['consumption_profile', 4, { ...consumption, column: 'Metered' }],
    [
      'consumption_profile',
      3,
      { ...consumption, column: 'Consumption Total [MWh]', timeColumn: 'Date/Time UTC' },
    ],
    ['production_profile', 4, { ...production, column: 'Hydro' }],
    // Swedish Normal Time is an hour behind summer time.
    ['load_profile', 2, consumption, '2026-06-23T23:00Z/2026-06-24T23:00Z'],
  ])
    t.strictSame(
      await fetched({ ...entry, file: fileOf(name) }, interval),
      numbersOf(rowsOf(name), at, 6),
      name,
    );
  const empty = { ...consumption, file: fileOf('consumption_profile'), column: 'Flex-settled' };
  await mock.use({ data: [empty] });
  t.strictSame(
    await read(mock, 're4', 'REC', { MGA: mgas['se-middle'], TimeInterval: DAY }),
    [],
    'an empty column',
  );
});
