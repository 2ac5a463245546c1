import t from 'tap';
import { deliveredAfrr, regulationPrices, tsoOf } from '../support/balancing-reports.js';
import { upload } from '../support/client.js';
import { NOW, start } from '../support/mock.js';
import { MWH, column, imbalance, minus, read } from '../support/readings.js';
import { mbas, regulationObjects } from '../support/reports.js';

const [UP, DOWN, NEITHER] = ['A01', 'A02', 'A04'];
const HOUR = '2025-11-09T10:00Z/2025-11-09T11:00Z';

const mock = await start(t);
const sandbox = (now = NOW, data = []) => mock.sandbox({ clock: { now, frozen: true }, data });

async function accept(t, box, user, document) {
  const { reasons, explanation, findings } = await upload(box, user, document);
  t.strictSame([reasons, explanation, findings], [['A01'], null, null]);
}

/** Reports each `[process, type, values]` in turn, and gives a reader of the MBA's prices in euros. */
async function report(t, box, mba, interval, reports) {
  for (const [process, type, values] of reports)
    await accept(t, box, tsoOf(mba), regulationPrices({ mba, interval, process, type, values }));
  return async (BusinessType) => {
    const attributes = { MBA: mbas[mba], BusinessType, Currency: 'EUR', TimeInterval: interval };
    return column((await read(box, 'brp1', 'REP', attributes))[0], 'Price').map((cents) => cents / 100);
  };
}

// In each direction, aFRR is beyond mFRR in the first quarter and short of it in the second.
const BOTH_WAYS = [
  ['A30', 'B22', [UP, UP, DOWN, DOWN]],
  ['A51', 'B20', [500, 60, 70, 70]],
  ['A30', 'B20', [100, 100, 100, 100]],
  ['A30', 'B21', [10, 10, 10, 10]],
  ['A51', 'B21', [20, 20, -30, 25]],
];
const MFRR_ALONE = [100, 100, 10, 10];
const FURTHEST = [500, 100, -30, 10];

t.test("the imbalance price follows each country's rule, and REP keeps the mFRR prices", async (t) => {
  const box = await sandbox();
  for (const [mba, expected] of Object.entries({
    NO2: MFRR_ALONE,
    SE3: MFRR_ALONE,
    DK1: FURTHEST,
    FI: FURTHEST,
  })) {
    const prices = await report(t, box, mba, HOUR, BOTH_WAYS);
    t.strictSame([await prices('Z74'), await prices('Z75')], [expected, expected], mba);
    t.strictSame([...(await prices('B20')), ...(await prices('B21'))], [100, 100, 100, 100, 10, 10, 10, 10]);
  }
});

t.test('aFRR counts in Finland from 2024-06-12, and in Denmark from 2025-03-19', async (t) => {
  for (const [mba, now, acrossMidnight] of [
    ['FI', '2024-06-14T09:00:00Z', '2024-06-11T21:30Z/2024-06-11T22:30Z'],
    ['DK2', '2025-03-21T09:00:00Z', '2025-03-18T22:30Z/2025-03-18T23:30Z'],
  ]) {
    const prices = await report(t, await sandbox(now), mba, acrossMidnight, [
      ['A30', 'B22', [UP, UP, UP, UP]],
      ['A30', 'B20', [100, 100, 100, 100]],
      ['A51', 'B20', [500, 500, 500, 500]],
    ]);
    t.strictSame(await prices('Z74'), [100, 100, 500, 500], mba);
  }
});

t.test('from June 2026 Finland weighs the two prices, if mFRR was activated', async (t) => {
  // The first quarter is the last of May.
  const period = '2026-05-31T21:45Z/2026-05-31T22:45Z';
  const pin = (RegulationObject, BusinessType, values) => ({
    dataFlow: 'ACR',
    filter: { RegulationObject, BusinessType },
    period,
    values,
  });
  const box = await sandbox('2026-06-03T09:00:00Z', [
    pin('ro-fi-hydro', 'A10', [0]),
    pin('ro-fi-thermal', 'A10', [3, 3, 2, 0]),
    pin('ro-fi-hydro', 'A12', [1]),
  ]);
  const prices = await report(t, box, 'FI', period, [
    ['A30', 'B22', [UP, UP, DOWN, UP]],
    ['A30', 'B20', [100, 100, 100, 100]],
    ['A51', 'B20', [500, 500, 500, 500]],
    ['A30', 'B21', [10, 10, 10, 10]],
    ['A51', 'B21', [-31, -31, -31, -31]],
  ]);
  // (3 × 100 + 1 × 500) / 4, and (2 × 10 - 1 × 31) / 3.
  t.strictSame(await prices('Z74'), [500, 200, -3.67, 500]);
});

t.test(
  'without a main direction the day-ahead price counts, and a reported imbalance price always',
  async (t) => {
    const box = await sandbox();
    const prices = await report(t, box, 'DK1', HOUR, [
      ...BOTH_WAYS,
      ['A30', 'B22', [NEITHER, NEITHER, NEITHER, NEITHER]],
      ['A30', 'Z75', [1, 2, 3, 4]],
    ]);
    t.strictSame(await prices('Z74'), await prices('A62'));
    t.strictSame(await prices('Z75'), [1, 2, 3, 4]);
  },
);

t.test('activated aFRR is paid at its own price, and mFRR is not', async (t) => {
  const box = await sandbox(NOW, [{ dataFlow: 'ACR', period: HOUR, value: 2 }]);
  await report(t, box, 'FI', HOUR, BOTH_WAYS);
  const paid = async (BusinessType, way) => {
    const object = { RegulationObject: regulationObjects['ro-fi-hydro'] };
    const all = await read(box, 'bsp1', 'ACR', { ...object, BusinessType, TimeInterval: HOUR });
    return column(
      all.find(({ Direction }) => Direction === way),
      'SettlementAmount',
    ).map((cents) => cents / 100);
  };
  t.strictSame(await paid('A12', UP), [1000, 120, 140, 140]);
  t.strictSame(await paid('A12', DOWN), [-40, -40, 60, -50]);
  t.strictSame(await paid('A10', UP), [200, 200, 200, 200]);
});

t.test('an aFRR price that is not in euros has a finding', async (t) => {
  const prices = { mba: 'DK1', interval: HOUR, process: 'A51', type: 'B20', values: [1, 1, 1, 1] };
  const result = await upload(await sandbox(), 'tso-dk', regulationPrices({ ...prices, currency: 'DKK' }));
  t.strictSame(result.reasons, ['A01']);
  t.match(result.findings, /aFRR price in DKK/);
});

t.test('misdelivery enters the adjustment beside what was delivered', async (t) => {
  const object = regulationObjects['ro-fi-hydro'];
  // Up: -delivered + misdelivery. Down: delivered - misdelivery.
  for (const [direction, sign] of [
    [UP, 1],
    [DOWN, -1],
  ]) {
    const box = await sandbox();
    const deri = (status, values) =>
      deliveredAfrr({ object, bsp: 'bsp1', interval: HOUR, direction, status, values });
    const result = () => imbalance(box, 'brp1', { TimeInterval: HOUR });
    await accept(t, box, 'bsp1', deri('A07', [13, 13, 13, 13]));
    const before = await result();
    await accept(t, box, 'bsp1', deri('A73', [-2, 2, 0, -0.5]));
    t.strictSame(
      minus(await result(), before),
      [-2, 2, 0, -0.5].map((mwh) => sign * mwh * MWH + 0),
      direction,
    );
    t.match(
      (await upload(box, 'bsp1', deri('A09', [13, 13, 13, 13]))).findings,
      /^The status "A09" is taken to mean delivered/,
    );
    t.strictSame((await upload(box, 'bsp1', deri('A07', [-1, 1, 1, 1]))).reasons, ['A02', 'A42']);
  }
});

t.test('outside Finland, misdelivery has a finding and no effect', async (t) => {
  const box = await sandbox();
  const object = regulationObjects['ro-no1-hydro'];
  const result = () => imbalance(box, object.brp, { TimeInterval: HOUR, MBA: mbas.NO1 });
  const before = await result();
  const report = {
    object,
    bsp: object.bsp,
    interval: HOUR,
    direction: UP,
    status: 'A73',
    values: [1, 2, 3, 4],
  };
  const { reasons, findings } = await upload(box, object.bsp, deliveredAfrr(report));
  t.strictSame(reasons, ['A01']);
  t.match(findings, /only Finland/);
  t.strictSame(await result(), before);
});
