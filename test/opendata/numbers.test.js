import t from 'tap';
import { read, startUnlimited, sum } from '../infs/support/ask.js';
import { MBA, eic, upload } from '../support/client.js';
import { lacks, matches } from '../support/match.js';
import { NOW, YESTERDAY } from '../support/mock.js';
import { parties, reci, repeat, rpmi } from '../support/reports.js';
import { EQUALITIES, aggregateEqualsItsParts } from './agreement.js';
import { CODES, cents, during, get, rowsOf, wattHours } from './client.js';

// test/slow/open-data-numbers.test.js tries the same rules on many inputs.

const mock = await startUnlimited(t);
const sandbox = (scenario) => mock.sandbox({ clock: { now: NOW, frozen: true }, ...scenario });
const HOUR = '2025-11-09T10:00Z/2025-11-09T11:00Z';

t.test("the numbers are the Information Service's", async (t) => {
  for (const equality of EQUALITIES) await t.resolves(equality(mock, 'FI', HOUR), equality.name);
  for (const day of ['2025-03-30', '2025-10-26'])
    await t.resolves(aggregateEqualsItsParts(mock, 'EXP15', 'FI', 'day', day, 1), day);
});

t.test('an upload moves the volumes and the imbalance by what it changed', async (t) => {
  const box = await sandbox();
  const total = async (path, key) =>
    wattHours((await rowsOf(box, path, 'FI', YESTERDAY, { resolution: 'day' }))[0][key]);
  const totals = () =>
    Promise.all([
      total('/EXP15/Aggregate', 'metered'),
      total('/EXP16/Aggregate', 'hydro'),
      total('/EXP13/Aggregate', 'imbalance'),
    ]);
  const report = async (consumed, produced) => {
    await upload(box, 'dso1', reci({ values: repeat(96, consumed) }));
    await upload(box, 'dso1', rpmi({ values: repeat(96, produced) }));
    return totals();
  };
  const [before, after] = [await report(-7, 12), await report(-9, 15)];
  t.strictSame([after[0] - before[0], after[1] - before[1]], [96 * -2e6, 96 * 3e6]);
  // The grid area's own imbalance takes up the difference, so it only moves from one BRP to another.
  t.equal(after[2], before[2]);
  const surplus = await total('/EXP13/Aggregate', 'imbalancePurchase');
  await report(-9, 115);
  t.ok((await total('/EXP13/Aggregate', 'imbalancePurchase')) > surplus + 96 * 80e6);
});

t.test("no party is named, and no parameter picks one's series", async (t) => {
  const asked = { ...during(HOUR), mba: CODES.FI };
  for (const path of [
    '/EXP13/ImbalancePowerVolume',
    '/EXP15/Consumption',
    '/EXP16/Volumes',
    '/EXP18/LoadProfile',
  ]) {
    const { text } = await get(mock, path, asked);
    for (const party of [parties.brp1, parties.re1]) lacks(t, text, party.code);
    t.equal((await get(mock, path, { ...asked, code: parties.brp1.code, brpName: 'Aurora' })).text, text);
  }
});

t.test('values under `data` show, and with no direction the price has its two parts', async (t) => {
  const pin = (BusinessType, value) => ({
    dataFlow: 'REP',
    filter: { BusinessType, MBA: 'SE3' },
    period: HOUR,
    value,
  });
  const box = await sandbox({ data: [pin('A62', 38), pin('B20', 40), pin('B21', 30), pin('B22', 0)] });
  const { text } = await get(box, '/EXP14/Prices', {
    ...during('2025-11-09T10:00Z/2025-11-09T10:15Z'),
    mba: CODES.SE3,
  });
  // The figures of Handbook 7.1.4.
  t.equal(
    text,
    '[{"timestamp":"2025-11-09T11:00:00","timestampUTC":"2025-11-09T10:00:00Z","mba":"SE3","imblSalesPrice":38.00,' +
      '"imblPurchasePrice":38.00,"upRegPrice":40.00,"downRegPrice":30.00,"mainDirRegPowerPerMBA":0.00,' +
      '"imblSpotDifferencePrice":0.00,"upRegPriceFrrA":null,"downRegPriceFrrA":null,' +
      '"valueOfAvoidedActivation":35.00,"incentivisingComponent":3.00}]',
  );
});

t.test('the reconciliation price is the day-ahead price, weighted by the load profile', async (t) => {
  const FEBRUARY = '2025-01-31T23:00Z/2025-02-28T23:00Z';
  const pin = (dataFlow, filter, values) => ({ dataFlow, filter, period: FEBRUARY, values });
  const box = await sandbox({
    market: { consumption: { profile: { mga: 'se-middle', party: 're4', settlementMethod: 'E01' } } },
    data: [
      pin('REP', { BusinessType: 'A62' }, [10, 50]),
      pin('REC', { SettlementMethodType: 'E01' }, [-3, -1]),
    ],
  });
  const { body } = await get(box, '/EXP17/ReconciliationPrices', {
    ...during(FEBRUARY),
    mba: [CODES.FI, CODES.SE3, CODES.SE4],
  });
  // (3 × 10 + 1 × 50) / 4 with the profile, and (10 + 50) / 2 without one.
  matches(t, body, [
    { timestamp: '2025-02-01T00:00:00', mba: 'SE3', priceEur: 20 },
    { mba: 'SE4', priceEur: 30 },
  ]);
  const [{ points }] = await read(box, 'brp1', 'REP', {
    TimeInterval: FEBRUARY,
    MBA: eic(MBA.SE4),
    Currency: 'SEK',
  });
  t.ok(Math.abs(cents(body[1].priceSek) - sum(points.map(({ Price }) => Price)) / points.length) <= 1);
  matches(t, await get(box, '/EXP17/ReconciliationPrices', { ...during(YESTERDAY), mba: CODES.SE3 }), {
    status: 204,
    explanation: /once it has ended/,
  });
});
