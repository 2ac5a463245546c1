import t from 'tap';
import { rowsOf } from '../opendata/client.js';
import { getData } from '../support/client.js';
import { matches } from '../support/match.js';
import { YESTERDAY, start } from '../support/mock.js';
import { MWH, column, imbalance, read } from '../support/readings.js';

const mock = await start(t);
const load = { dataFlow: 'REC', filter: { MGA: 'fi-north', PartyRE: 're1', BusinessType: 'A04' } };
const OCTOBER = { TimeInterval: '2025-09-30T22:00Z/2025-10-31T23:00Z', TimeResolution: 'P1M' };
const HOUR = '2025-10-31T10:00Z/2025-10-31T11:00Z';
const CORRECTED = '2025-11-12T10:00:00Z';

async function readings(box) {
  const all = await read(box, 'brp1', 'REC', { TimeInterval: HOUR });
  const series = all.find(({ id }) => id === 're1-fi-north');
  return series && [column(series, 'EnergyQuantity')[0], column(series, 'QuantityQuality')[0]];
}

t.test("values, their quality and a month's total follow the clock both ways", async (t) => {
  await mock.use({
    data: [
      { ...load, period: HOUR, value: -8, quality: 21 },
      { ...load, period: HOUR, value: -10.5, visibleFrom: CORRECTED },
      { ...load, period: HOUR, remove: true, visibleUntil: '2025-11-02T09:00:00Z' },
    ],
  });
  const at = async (now) => {
    await mock.clock.set(now);
    return { readings: await readings(mock), total: (await imbalance(mock, 'brp1', OCTOBER))[0] };
  };
  const first = await at('2025-11-12T09:59:59Z');
  t.strictSame(first.readings, [-8 * MWH, '21']);
  t.strictSame(await at(CORRECTED), { readings: [-10.5 * MWH, undefined], total: first.total - 10 * MWH });
  t.strictSame(await at('2025-11-02T09:00:00Z'), first);
  t.strictSame(await at('2025-11-02T08:59:59Z'), { readings: undefined, total: first.total + 32 * MWH });
});

t.test('a quality alone marks the values that are there', async (t) => {
  await mock.use({});
  const [value] = await readings(mock);
  await mock.use({ data: [{ ...load, period: HOUR, quality: 'estimated' }] });
  t.strictSame(await readings(mock), [value, '56']);
  for (const [entry, message] of [
    [{ dataFlow: 'BIT', quality: 'temporary' }, /quality: is only for metered/],
    [{ ...load, remove: true, quality: 21 }, /quality: cannot go with remove/],
    [
      { ...load, value: -1, visibleFrom: CORRECTED, visibleUntil: CORRECTED },
      /must be later than visibleFrom/,
    ],
  ])
    await t.rejects(mock.use({ data: [{ period: HOUR, ...entry }] }), { message });
});

t.test('dataStatus says whether an answer was final', async (t) => {
  const box = await mock.sandbox({
    rules: [{ when: { attributes: { Currency: 'NOK' } }, respond: { http: 503 } }],
    expect: [
      { when: { period: '2025-11-09', dataStatus: 'final' } },
      { when: { period: '2025-11-10', dataStatus: 'final' } },
    ],
  });
  // The 13th day after 9 November is a Saturday, and that after the 11th a Monday.
  const ask = async (now, TimeInterval, Currency = 'EUR') => {
    await box.clock.set({ now, frozen: true });
    await getData(box, 'brp1', { DataFlow: 'IM', TimeInterval, TimeResolution: 'P1D', Currency });
    const { dataStatus, finalPeriod } = (await box.journal({ limit: 1 })).entries[0];
    return [dataStatus, finalPeriod];
  };
  const passed = async () => (await box.verify()).checks.slice(0, 2).map((check) => check.passed);
  t.strictSame(await ask('2025-11-23T22:59:59Z', YESTERDAY), ['preliminary', undefined]);
  t.strictSame(
    await ask('2025-11-23T23:00:00Z', YESTERDAY, 'NOK'),
    [undefined, undefined],
    'a failure has none',
  );
  matches(t, (await box.verify()).checks[0], {
    passed: false,
    nearest: {
      length: 2,
      0: { differences: [{ field: 'dataStatus', expected: 'final', actual: 'preliminary' }] },
    },
  });
  t.strictSame(await ask('2025-11-23T23:00:00Z', YESTERDAY), [
    'final',
    '2025-11-08T23:00Z/2025-11-09T23:00Z',
  ]);
  t.strictSame(await passed(), [true, false]);
  t.strictSame(await ask('2025-11-23T23:00:00Z', '2025-11-08T23:00Z/2025-11-20T23:00Z'), [
    'preliminary',
    '2025-11-08T23:00Z/2025-11-10T23:00Z',
  ]);
  t.strictSame(await passed(), [true, true], 'the final days of a longer answer count');
  t.equal((await box.journal({ dataStatus: 'final' })).entries.length, 1);
});

t.test('Open Data shows a corrected price, and has a dataStatus too', async (t) => {
  const price = { dataFlow: 'REP', filter: { MBA: 'FI', BusinessType: 'Z74' }, period: HOUR };
  await mock.use({
    data: [
      { ...price, value: 50 },
      { ...price, value: 70.5, visibleFrom: CORRECTED },
    ],
  });
  const at = async (now) => {
    await mock.clock.set(now);
    const [row] = await rowsOf(mock, '/EXP14/Prices', 'FI', HOUR);
    return [row.imblSalesPrice, (await mock.journal({ limit: 1 })).entries[0].dataStatus];
  };
  t.strictSame(await at('2025-11-05T09:00:00Z'), [50, 'preliminary']);
  t.strictSame(await at('2025-11-14T09:00:00Z'), [70.5, 'final']);
});
