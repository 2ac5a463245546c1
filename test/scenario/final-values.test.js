import t from 'tap';
import { rowsOf } from '../opendata/client.js';
import { YESTERDAY, start } from '../support/mock.js';
import { column, read } from '../support/readings.js';
import { mbas } from '../support/reports.js';

const mock = await start(t);
const clock = { now: '2025-11-24T12:00:00Z', frozen: true };
const fetchIm = (box, TimeInterval, more, party = 'brp1') =>
  read(box, party, 'IM', { TimeInterval, Currency: 'EUR', ...more });
const passes = async (box) => (await box.verify()).checks.map(({ passed }) => passed);

t.test('final answers must together cover the period', async (t) => {
  // On the 24th, the days until the 10th are final.
  const when = { period: '2025-11-09/2025-11-12', dataStatus: 'final' };
  const box = await mock.sandbox({
    clock,
    expect: [{ when }, { order: [{ dataFlow: 'IM' }, when] }, { when, never: true }, { when, atMost: 2 }],
  });
  const message = async () => (await box.verify()).checks[0].message;
  await fetchIm(box, '2025-11-07T23:00Z/2025-11-08T23:00Z');
  t.strictSame(await passes(box), [false, false, true, true]);
  await fetchIm(box, '2025-11-09T10:00Z/2025-11-09T10:15Z');
  t.strictSame(await passes(box), [false, false, false, true]);
  t.match(
    await message(),
    /final: 2025-11-08T23:00Z.2025-11-09T10:00Z, 2025-11-09T10:15Z.2025-11-11T23:00Z\.$/,
  );
  await fetchIm(box, '2025-11-08T00:00Z/2025-11-20T00:00Z');
  t.match(await message(), /Never fetched as final: 2025-11-10T23:00Z.2025-11-11T23:00Z\.$/);
  t.strictSame(await passes(box), [false, false, false, true]);
  await box.clock.advance('P1D');
  await fetchIm(box, '2025-11-10T23:00Z/2025-11-11T23:00Z');
  t.strictSame(await passes(box), [true, true, false, false]);
});

t.test('in Open Data, a quarter that was left out is not covered', async (t) => {
  const box = await mock.sandbox({
    clock,
    expect: [{ when: { period: '2025-11-09', dataStatus: 'final' } }],
  });
  await rowsOf(box, '/EXP14/Prices', 'FI', '2025-11-08T23:00Z/2025-11-09T22:50Z');
  t.match((await box.verify()).checks[0].message, /final: 2025-11-09T22:45Z.2025-11-09T23:00Z/);
  await rowsOf(box, '/EXP14/Prices', 'FI', YESTERDAY);
  t.strictSame(await passes(box), [true]);
});

t.test('late-correction wants the party and the area that are corrected', async (t) => {
  const box = await mock.sandbox({ include: 'late-correction', clock });
  await fetchIm(box, YESTERDAY, { MBA: mbas.NO2 });
  await fetchIm(box, YESTERDAY, {}, 'brp2');
  t.strictSame(await passes(box), [false]);
  await fetchIm(box, YESTERDAY);
  t.strictSame(await passes(box), [true]);
});

t.test('under publication, the amount of a pinned volume waits for its price', async (t) => {
  const pin = (dataFlow, filter, value = 1) => ({ dataFlow, filter, period: '2025-11-09', value });
  const use = (...prices) =>
    mock.use({
      clock: { now: '2025-11-09T06:00:00Z', frozen: true },
      settings: { realism: 'publication' },
      data: [
        pin('IM', { MBA: 'FI' }),
        pin('ACR', { BusinessType: 'A10' }),
        pin('CRE', { BusinessType: 'A11' }),
        ...prices,
      ],
    });
  const priced = async (party, flow, more) => {
    const [series] = await read(mock, party, flow, { MBA: mbas.FI, ...more });
    return column(series, 'SettlementAmount').filter((it) => it !== undefined).length;
  };
  const counts = async () => [
    await priced('brp1', 'IM', { Currency: 'NOK' }),
    await priced('brp1', 'IM', { Currency: 'EUR', TimeResolution: 'P1D' }),
    await priced('bsp1', 'ACR', { BusinessType: 'A10' }),
    await priced('bsp1', 'CRE', { BusinessType: 'A11', TimeResolution: 'PT1H' }),
  ];
  await use();
  // At 07:00 CET, the prices of the first six hours are out.
  t.strictSame(await counts(), [24, 0, 24, 0]);
  await mock.clock.set('2025-11-10T07:00:00Z');
  t.strictSame(await counts(), [96, 1, 96, 24]);
  await use(
    ...['Z74', 'Z75', 'B20', 'B21'].map((BusinessType) => pin('REP', { MBA: 'FI', BusinessType }, 50)),
  );
  t.strictSame(await counts(), [96, 1, 96, 0], 'a pinned price is out at once');
});

t.test('realism and quirks take one name, and all in a list', async (t) => {
  const inForce = async (realism, quirks) => {
    await mock.use({ settings: { realism }, quirks });
    const get = async (path) => (await fetch(`${mock.url}/__mock/${path}`)).json();
    const versions = await get('versions?dataFlow=IM&day=2025-01-09&series=imbalance/brp1/FI/single');
    return [versions.realism, (await get('scenario')).quirks];
  };
  t.strictSame(await inForce('revisions', 'pt60m'), [['revisions'], ['pt60m']]);
  const all = await inForce('all', 'all');
  t.equal(all[0].length, 3);
  t.strictSame(await inForce(['all'], ['all']), all);
  await t.rejects(inForce('revision', []), /Did you mean "revisions"/);
});
