// What must hold for every day with `history`, as a client sees it.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import t from 'tap';
import { FEW_RUNS, ask, read, round, sum } from '../infs/support/ask.js';
import { checkImbalances, checkMgaImbalances } from '../infs/support/books.js';
import { Structure } from '../infs/support/structure.js';
import { HOUR, QUARTER_ISP, anHour, days, interval, midnight } from '../infs/support/time.js';
import { containing, matches } from '../support/match.js';
import { NOW, start } from '../support/mock.js';
import { column, net } from '../support/readings.js';
import { sandboxWith } from '../support/realism.js';
import { mbas, mgas, repeat, seed } from '../support/reports.js';

const LATER = '2027-02-01T00:00Z';
const mock = await start(t);
const withHistory = (more) => sandboxWith(mock, ['history'], LATER, more);
const [box, plain] = [await withHistory(), await sandboxWith(mock, [], LATER)];

const always = (numRuns, arbitraries, rule, examples) =>
  fc.assert(fc.asyncProperty(...arbitraries, rule), {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns,
    examples,
    ...FEW_RUNS,
  });
const anyHour = anHour(midnight('2017-05-02'), midnight('2027-01-01'));
const hoursFrom = (from, count) => ({
  TimeInterval: interval(from, from + count * HOUR),
  TimeResolution: from < QUARTER_ISP ? 'PT1H' : 'PT15M',
});
const inQuarters = (date) => ({ TimeInterval: days(date), TimeResolution: 'PT15M' });
const openData = async (where, mba, date) => {
  const [from, to] = days(date).replaceAll('Z', ':00.000Z').split('/');
  return (await fetch(`${where.openDataUrl}/EXP14/Prices?start=${from}&end=${to}&mba=${mba.code}`)).json();
};

t.test('the books close, before and after each product begins', async (t) => {
  const world = { mock: box, market: new Structure() };
  const seen = new Set();
  const examples = ['2020-01-15', '2024-03-20', '2025-03-03', '2026-06-10'].flatMap((date) =>
    ['brp1', 'brp2'].map((brp) => [midnight(date) + 12 * HOUR, brp]),
  );
  const rule = async (from, brp) => {
    await checkImbalances(world, world.market.get('parties', brp), hoursFrom(from, 1), 'NOK', seen);
    for (const dso of ['dso1', 'dso2'])
      await checkMgaImbalances(world, world.market.get('parties', dso), hoursFrom(from, 1), seen);
  };
  await always(20, [anyHour, fc.constantFrom('brp1', 'brp2', 'brp3')], rule, examples);
  t.ok(['IM surplus', 'IM deficit', 'CIM surplus', 'MIM deficit'].every((kind) => seen.has(kind)));
});

t.test('a value does not depend on the period that is asked for', async (t) => {
  const requests = [
    ['brp1', 'REP', { BusinessType: ['A62', 'B20', 'B21', 'Z74', 'B23'], Currency: 'SEK' }],
    ['nemo', 'PXF', {}],
    ['nemo', 'PXT', {}],
  ];
  const changes = ['2025-03-04', '2025-03-30', '2025-10-01', '2025-10-26'].map((date) => [
    midnight(date) + HOUR,
  ]);
  const rule = async (from) => {
    const hour = hoursFrom(from, 3);
    const longer = { ...hour, TimeInterval: interval(from - 7 * HOUR, from + 5 * HOUR) };
    for (const [party, flow, more] of requests) {
      const points = async (times) =>
        (await read(box, party, flow, { ...more, ...times }))
          .flatMap((it) => it.points)
          .filter(({ time }) => Date.parse(time) >= from && Date.parse(time) < from + 3 * HOUR);
      const alone = await points(hour);
      assert.ok(alone.length > 0);
      assert.deepEqual(alone, await points(longer));
    }
  };
  await t.resolves(always(12, [anyHour], rule, changes));
});

t.test('day-ahead flows run from cheap to dear, one way at a time and within the capacity', async (t) => {
  const seen = { congested: 0, coupled: 0 };
  await always(12, [anyHour], async (from) => {
    const times = hoursFrom(from, 12);
    const spot = new Map(
      (await read(box, 'nemo', 'REP', times)).map((it) => [it.InArea, column(it, 'Price')]),
    );
    const flows = (await read(box, 'nemo', 'PXF', times)).filter((it) => it.BusinessType !== 'B67');
    const flow = (to, out) => flows.find((it) => it.InArea === to && it.OutArea === out);
    for (const { mba, neighbour, capacityMw } of Object.values(seed.borders)) {
      const [a, b] = [mbas[mba].code, mbas[neighbour]?.code];
      if (!spot.has(a) || !spot.has(b)) continue;
      const [into, out] = [column(flow(a, b), 'Qty'), column(flow(b, a), 'Qty')];
      const full = (capacityMw * 1e6) / (from < QUARTER_ISP ? 1 : 4);
      spot.get(a).forEach((price, i) => {
        const way = Math.sign(price - spot.get(b)[i]);
        assert.ok(Math.min(into[i], out[i]) === 0 && into[i] + out[i] <= full);
        assert.ok(way === 0 || way * (into[i] - out[i]) >= 0.6 * full, `${mba} and ${neighbour}`);
        seen[way ? 'congested' : 'coupled']++;
      });
    }
  });
  t.ok(seen.congested > 500 && seen.coupled > 500, JSON.stringify(seen));
});

t.test('day-ahead volumes are flat within the hour until October 2025', async (t) => {
  const isFlat = async (where, flow, ProcessType, date) => {
    const all = await read(where, 'nemo', flow, { ProcessType, ...inQuarters(date) });
    assert.ok(all.length > 0);
    return all.every((it) => column(it, 'Qty').every((value, i, values) => value === values[i - (i % 4)]));
  };
  for (const flow of ['PXT', 'PXF']) {
    t.ok(await isFlat(box, flow, 'A01', '2025-09-30'), flow);
    t.notOk(await isFlat(box, flow, 'A01', '2025-10-01'));
    t.notOk(await isFlat(box, flow, 'A19', '2025-09-30'), 'intraday volumes are not');
    t.notOk(await isFlat(plain, flow, 'A01', '2025-09-30'), 'nor are they without history');
    t.ok(await isFlat(box, flow, 'Z15', '2025-10-01'), 'the North Sea Link stays hourly');
  }
});

t.test('no product has values before its start, and the client is told why', async (t) => {
  const pxTrades = {
    early: { mba: 'SE3', party: 'brp2', processType: 'A02', averageMw: 3 },
    cable: { mba: 'NO1', party: 'brp2', processType: 'Z15', averageMw: 3 },
  };
  const market = { market: { pxTrades } };
  const [dated, undated] = [await withHistory(market), await sandboxWith(mock, [], LATER, market)];
  for (const [party, flow, changes, date] of [
    ['brp1', 'CRE', { BusinessType: 'A11', ReasonCode: 'Z56' }, '2020-05-01'],
    ['brp2', 'PXT', { ProcessType: 'Z15' }, '2021-10-01'],
    ['re3', 'MPR', { MGA: mgas['se-south'] }, '2024-04-01'],
    ['brp2', 'PXT', { ProcessType: 'A02' }, '2024-06-14'],
    ['bsp1', 'ACR', { BusinessType: 'A10' }, '2025-03-04'],
    ['bsp1', 'CRE', { BusinessType: 'A10', MBA: mbas.NO1 }, '2025-03-04'],
  ]) {
    const begins = midnight(date);
    const during = (from, to) => ({
      ...changes,
      TimeInterval: interval(begins + from * HOUR, begins + to * HOUR),
    });
    const [first, end] = during(0, 1).TimeInterval.split('/');
    t.equal((await ask(undated, party, flow, during(-1, 0))).status, 200, `${flow} without history`);
    matches(t, await ask(dated, party, flow, during(-1, 0)), {
      fault: 'NoDataFound',
      explanation: containing(`begin at ${first}, as settings.realism has history`),
    });
    const periods = (await read(dated, party, flow, during(-1, 1))).flatMap((it) => it.periods);
    t.strictSame([...new Set(periods)], [`${first}/${end}`]);
  }
  const fcrD = async (date) =>
    (
      await read(box, 'brp1', 'CRE', { BusinessType: 'A11', ReasonCode: 'Z41', TimeInterval: days(date) })
    ).map((it) => it.Direction);
  t.strictSame([await fcrD('2021-12-31'), await fcrD('2022-01-01')], [['A01'], ['A01', 'A02']]);
});

t.test('nobody sells production that does not exist yet', async (t) => {
  const changes = { TimeInterval: days('2023-06-01', 30), TimeResolution: 'P1M' };
  const [solar] = await read(plain, 're3', 'MPR', { MGA: mgas['se-south'], ...changes });
  const monthly = async (where, party) =>
    sum((await read(where, party, 'IM', { MBA: mbas.SE4, ...changes })).flatMap(net));
  const moved = (await monthly(box, 'brp2')) - (await monthly(plain, 'brp2'));
  const energy = solar.points[0].EnergyQuantity;
  t.not(moved, 0);
  t.ok(Math.abs(moved) < 0.05 * energy, `the imbalance moves by ${moved} Wh when ${energy} Wh go`);
});

t.test('aFRR has prices from when they count, and activated aFRR is paid at them', async (t) => {
  const counted = async (where, mba, date) =>
    (await openData(where, mba, date)).filter((row) => row.upRegPriceFrrA !== null).length;
  for (const [mba, before, first] of [
    [mbas.FI, '2024-06-11', '2024-06-12'],
    [mbas.DK2, '2025-03-18', '2025-03-19'],
  ])
    t.strictSame(
      [await counted(box, mba, before), await counted(box, mba, first), await counted(plain, mba, first)],
      [0, 96, 0],
    );
  const rows = await openData(box, mbas.FI, '2025-11-09');
  const changes = { BusinessType: 'A12', MBA: mbas.FI, ...inQuarters('2025-11-09') };
  const up = (await read(box, 'bsp1', 'ACR', changes)).find((it) => it.Direction === 'A01');
  t.strictSame(
    column(up, 'SettlementAmount'),
    column(up, 'Qty').map((wh, i) => round((wh * Math.round(100 * rows[i].upRegPriceFrrA)) / 1e6)),
  );
});

t.test('with publication, an aFRR price comes with the imbalance price', async (t) => {
  const rows = await openData(await sandboxWith(mock, 'all', '2025-11-09T09:59Z'), mbas.FI, '2025-11-09');
  for (const field of ['imblSalesPrice', 'upRegPriceFrrA', 'downRegPriceFrrA'])
    t.equal(rows.filter((row) => row[field] !== null).length, 9 * 4, field);
});

t.test('what a scenario pins still counts', async (t) => {
  const pin = (BusinessType, MBA, value) => ({
    dataFlow: 'REP',
    filter: { BusinessType, MBA },
    period: '2025-11-09',
    value,
  });
  const ffr = {
    dataFlow: 'CRE',
    filter: { BusinessType: 'A11', ReasonCode: 'Z56' },
    period: '2019-01-01',
    value: 2,
  };
  const data = [
    pin('A62', 'FI', 40),
    pin('B20', 'FI', 41),
    pin('B21', 'FI', 39),
    pin('A62', 'DK1', -500),
    ffr,
  ];
  const pinned = await sandboxWith(mock, ['history'], NOW, { data });
  const fi = await openData(pinned, mbas.FI, '2025-11-09');
  t.strictSame(
    fi.map((row) => row.imblSalesPrice),
    fi.map((row) => 40 + row.mainDirRegPowerPerMBA),
    'no generated aFRR price outbids an mFRR price',
  );
  t.ok((await openData(pinned, mbas.DK1, '2025-11-09')).every((row) => row.upRegPriceFrrA < -300));
  const [early] = await read(pinned, 'brp1', 'CRE', { ...ffr.filter, TimeInterval: days('2019-01-01') });
  t.strictSame(column(early, 'Qty'), repeat(24, 2e6), 'also before a product began');
});

t.test("an MBA of a user's own making is like its country's main area", async (t) => {
  const SE5 = { code: '10Y1001A1001A50U', codingScheme: 'A01', country: 'SE', tso: 'tso-se' };
  const own = await withHistory({ market: { mbas: { SE5 } } });
  const spot = async (MBA) =>
    column((await read(own, 'brp1', 'REP', { MBA, TimeInterval: days('2022-08-01', 31) }))[0], 'Price');
  const [theirs, main] = [await spot(SE5), await spot(mbas.SE3)];
  const shared = theirs.filter((price, i) => price === main[i]).length / main.length;
  t.ok(shared > 0.7 && shared < 1, `they share ${shared} of the hours`);
});
