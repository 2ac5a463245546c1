import t from 'tap';
import { regulationPrices } from '../support/balancing-reports.js';
import { parse, upload } from '../support/client.js';
import { NOW, YESTERDAY, control, start } from '../support/mock.js';
import { MWH, column, read } from '../support/readings.js';
import { mbas } from '../support/reports.js';
import { seriesOf } from '../support/series.js';

const FI = { MBA: mbas.FI, Currency: 'EUR' };
const BEFORE_SINGLE_BALANCE = { TimeInterval: '2021-06-01T22:00Z/2021-06-02T22:00Z', TimeResolution: 'PT1H' };

const mock = await start(t);
const sandbox = (settings, more) => mock.sandbox({ clock: { now: NOW, frozen: true }, settings, ...more });
const pointsOf = async (box, flow, attributes) =>
  (await read(box, 'brp1', flow, { ...FI, ...attributes }))[0].points;
const swapped = (points) => points.map((point) => ({ ...point, InQty: point.OutQty, OutQty: point.InQty }));

t.test("inQty swaps the quantities of a BRP's imbalance, and neither its amount nor MIM", async (t) => {
  const box = await sandbox({ inQty: 'surplus' });
  for (const [flow, attributes] of [
    ['IM', {}],
    ['IM', { TimeResolution: 'P1M' }],
    ['CIM', BEFORE_SINGLE_BALANCE],
    ['PIM', BEFORE_SINGLE_BALANCE],
  ]) {
    const usual = await pointsOf(mock, flow, attributes);
    t.strictNotSame(swapped(usual), usual);
    t.strictSame(await pointsOf(box, flow, attributes), swapped(usual), flow);
  }
  t.strictSame(await read(box, 'dso1', 'MIM'), await read(mock, 'dso1', 'MIM'));
});

t.test('a pinned surplus stays a surplus: in INFS, in SERO and in the console', async (t) => {
  const data = [
    { dataFlow: 'IM', filter: { BRP: 'brp1', MBA: 'FI' }, period: YESTERDAY, value: 10 },
    { dataFlow: 'REP', filter: { BusinessType: 'Z74' }, period: YESTERDAY, value: 40 },
  ];
  const box = await sandbox({ inQty: 'surplus' }, { data });
  const first = { time: '2025-11-08T23:00Z', InQty: 10 * MWH, OutQty: 0, SettlementAmount: 40_000 };
  t.strictSame((await pointsOf(box, 'IM'))[0], first);

  const attributes = { TimeInterval: YESTERDAY, TimeResolution: 'PT15M', Currency: 'EUR', MBA: 'FI' };
  const [table] = (await control(box, 'POST', '/requests', { user: 'brp1', dataFlow: 'IM', attributes })).body
    .series;
  t.equal(table.surplusColumn, 'InQty');
  t.strictSame(
    table.columns.map(({ values }) => values[0]),
    [10, 0, 400],
  );
  t.equal(
    table.components.reduce((sum, { values }) => sum + Math.round(values[0] * MWH), 0),
    10 * MWH,
  );

  await box.clock.set('2025-11-11T09:00:00Z');
  const sent = (await box.mailbox('brp1', { dataFlow: 'SERO' })).flatMap(({ content }) =>
    seriesOf(parse(content)),
  );
  const points = sent.filter(({ Area }) => Area === mbas.FI.code).flatMap((series) => series.points);
  t.strictSame(
    points.filter(({ time }) => time === first.time),
    [first],
  );
});

t.test('salesPrice swaps B24 with B25, and leaves the amounts alone', async (t) => {
  const box = await sandbox({ salesPrice: 'deficit' });
  const prices = (from, BusinessType) => pointsOf(from, 'REP', { ...BEFORE_SINGLE_BALANCE, BusinessType });
  t.strictNotSame(await prices(mock, 'B24'), await prices(mock, 'B25'));
  t.strictSame(await prices(box, 'B24'), await prices(mock, 'B25'));
  t.strictSame(await prices(box, 'B25'), await prices(mock, 'B24'));
  t.strictSame(
    await pointsOf(box, 'PIM', BEFORE_SINGLE_BALANCE),
    await pointsOf(mock, 'PIM', BEFORE_SINGLE_BALANCE),
  );
});

t.test('a pinned or reported sales price keeps its code, and applies as the setting says', async (t) => {
  const interval = '2021-06-02T10:00Z/2021-06-02T12:00Z';
  const hours = { period: interval, resolution: 'PT1H' };
  const data = [
    { dataFlow: 'PIM', ...hours, values: [10, -10] },
    { dataFlow: 'REP', filter: { BusinessType: 'B24' }, ...hours, value: 30 },
  ];
  for (const [salesPrice, amounts] of Object.entries({
    surplus: [30_000, -50_000],
    deficit: [50_000, -30_000],
  })) {
    const box = await sandbox({ salesPrice }, { data, clock: { now: '2021-06-04T09:00:00Z', frozen: true } });
    await upload(
      box,
      'tso-fi',
      regulationPrices({ mba: 'FI', interval, type: 'B25', resolution: 'PT1H', values: [50, 50] }),
    );
    const values = async (flow, element, more) =>
      column(
        { points: await pointsOf(box, flow, { TimeInterval: interval, TimeResolution: 'PT1H', ...more }) },
        element,
      );
    t.strictSame(await values('REP', 'Price', { BusinessType: 'B24' }), [3000, 3000]);
    t.strictSame(await values('REP', 'Price', { BusinessType: 'B25' }), [5000, 5000]);
    t.strictSame(await values('PIM', 'SettlementAmount'), amounts, salesPrice);
  }
});

t.test('Z74 is a sales price too, also in the total of a month that was asked for before', async (t) => {
  const period = '2025-10-01/2025-11-01';
  const data = [
    { dataFlow: 'IM', period, value: 0 },
    { dataFlow: 'IM', period: '2025-10-05T10:00Z/2025-10-05T10:15Z', value: 10 },
    { dataFlow: 'REP', filter: { BusinessType: 'Z74' }, period, value: 30 },
    { dataFlow: 'REP', filter: { BusinessType: 'Z75' }, period, value: 50 },
  ];
  const box = await sandbox({}, { data });
  const amount = async () =>
    (
      await pointsOf(box, 'IM', {
        TimeInterval: '2025-10-05T10:00Z/2025-10-05T11:00Z',
        TimeResolution: 'P1M',
      })
    )[0].SettlementAmount;
  t.equal(await amount(), 30_000);
  await box.use({ data, settings: { salesPrice: 'deficit' } });
  t.equal(await amount(), 50_000);
});
