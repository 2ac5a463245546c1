import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { getDataEnvelope } from '../support/client.js';
import { BIN, NOW } from '../support/mock.js';
import { mbas, parties } from '../support/reports.js';
import { minute } from '../support/series.js';
import { INFS_PATH, call, median, table, using } from './measure.js';
import { dayOfPrices, largestResponse, plainCommand, threeYearsOfImbalance } from './work.js';

const MOST_TIMES_SLOWER = 2;
const DAY_MS = 86_400_000;
const TODAY = Date.parse('2025-11-09T23:00Z');

const daysAgo = (from, to) => `${minute(TODAY - from * DAY_MS)}/${minute(TODAY - to * DAY_MS)}`;
const ask = (user, role, attributes) => getDataEnvelope({ user, sender: parties[user], role }, attributes);
const asBrp = (DataFlow, TimeResolution, TimeInterval, more) =>
  ask('brp1', 'A08', { DataFlow, TimeResolution, TimeInterval, ...more });
/** One of the days that have been published and are still being revised, where realism has most to do. */
const openDay = (index) => daysAgo(3 + (index % 8), 2 + (index % 8));
const EUR = { Currency: 'EUR' };
const pricesOf = (mba, BusinessType, resolution, interval) =>
  asBrp('REP', resolution, interval, { BusinessType, MBA: mbas[mba], ...EUR });

const CASES = [
  ['A day of prices', 300, dayOfPrices],
  ['74,000 prices', 20, largestResponse],
  // Under history, DK1's price takes most work, as it may be that of three neighbours in a row.
  ["Forty days of DK1's day-ahead prices", 100, () => pricesOf('DK1', 'A62', 'PT1H', daysAgo(40, 0))],
  ["A year of DK1's imbalance prices, with aFRR", 40, () => pricesOf('DK1', 'Z74', 'PT1H', daysAgo(365, 0))],
  [
    'Two weeks of all day-ahead flows, by day',
    60,
    () =>
      ask('nemo', 'A11', {
        DataFlow: 'PXF',
        ProcessType: 'A01',
        TimeResolution: 'P1D',
        TimeInterval: daysAgo(14, 0),
      }),
  ],
  ["A year of a BRP's imbalance, by day", 12, () => asBrp('IM', 'P1D', daysAgo(365, 0), EUR)],
  [
    "Two weeks of an area's imbalance prices",
    200,
    () => asBrp('REP', 'PT1H', daysAgo(14, 0), { BusinessType: 'Z74', MBA: mbas.NO1, ...EUR }),
  ],
  ["An open day of a BRP's consumption", 200, (index) => asBrp('REC', 'PT15M', openDay(index))],
  ["An open day of a BRP's imbalance", 200, (index) => asBrp('IM', 'PT15M', openDay(index), EUR)],
  ["Two weeks of a BRP's imbalance, by day", 100, () => asBrp('IM', 'P1D', daysAgo(14, 0), EUR)],
  [
    "A year of a DSO's grid area imbalances, by month",
    200,
    () => ask('dso1', 'A18', { DataFlow: 'MIM', TimeResolution: 'P1M', TimeInterval: daysAgo(365, 0) }),
  ],
  ["A BRP's imbalance by month, over three years", 20, threeYearsOfImbalance],
];

/** brp-1 of a generated market has a hundred grid areas, and is told of each that is late. */
function largeCases(market) {
  const sender = parse(market).parties['brp-1'];
  const asLarge = (DataFlow, TimeResolution, TimeInterval, more) =>
    getDataEnvelope(
      { user: 'brp-1', sender, role: 'A08' },
      { DataFlow, TimeResolution, TimeInterval, ...more },
    );
  return [
    ['100 grid areas: two weeks of imbalance, by day', 40, () => asLarge('IM', 'P1D', daysAgo(14, 0), EUR)],
    [
      '100 grid areas: a year of their imbalances, by month',
      40,
      () => asLarge('MIM', 'P1M', daysAgo(365, 0)),
    ],
  ];
}

/** The same requests with and without realism. They take turns, so that a busy machine slows both alike. */
async function compare(port, cases) {
  const paths = [];
  for (const kinds of [[], 'all']) {
    const scenario = {
      clock: { now: NOW, frozen: true },
      limits: { valuesPerMinute: 1e12 },
      settings: { realism: kinds },
    };
    const { body } = await call(port, '/__mock/sandboxes', JSON.stringify(scenario), { keep: true });
    paths.push(new URL(JSON.parse(body).url).pathname + INFS_PATH);
  }
  const rows = [];
  for (const [name, count, requestOf] of cases) {
    const times = paths.map(() => []);
    for (let index = 0; index < 2 * count; index++) {
      for (const [which, path] of paths.entries())
        times[which].push((await call(port, path, requestOf(index))).ms);
    }
    // The first half warms up.
    const [plain, real] = times.map((all) => median(all.slice(count)));
    rows.push([name, plain, real, real / plain]);
  }
  return rows;
}

export async function realism(folder) {
  const market = execFileSync(process.execPath, [BIN, 'market', '--brps', '3', '--mgas', '300'], {
    encoding: 'utf8',
  });
  const file = join(folder, 'realism.yaml');
  writeFileSync(file, market);
  const rows = [
    ...(await using(plainCommand(), dayOfPrices(0), ({ port }) => compare(port, CASES))),
    ...(await using(plainCommand('--market', file), dayOfPrices(0), ({ port }) =>
      compare(port, largeCases(market)),
    )),
  ];
  table('Realism', ['Request', 'Without (ms)', 'With realism: all (ms)', 'Times as slow'], rows);
  const slow = rows.filter((row) => row[3] > MOST_TIMES_SLOWER).map(([name]) => name);
  if (slow.length > 0)
    throw new Error(`Realism may make a request twice as slow, and no more: ${slow.join('; ')}`);
}
