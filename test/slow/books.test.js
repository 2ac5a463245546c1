// Recomputes each result from the other responses of the same party, with the formulas of the NBS Handbook.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import t from 'tap';
import { minute } from '../support/series.js';
import { FEW_RUNS, FLOWS, read, round } from '../infs/support/ask.js';
import { at, defaultMarket, generatedMarket } from '../infs/support/structure.js';
import {
  GO_LIVE,
  HOUR,
  QUARTER_ISP,
  SINGLE_BALANCE,
  TODAY,
  anHour,
  interval,
  midnight,
} from '../infs/support/time.js';

/** Watt-hours by key. */
class Sums extends Map {
  add(key, value) {
    this.set(key, (this.get(key) ?? 0) + value);
  }
}

/** Calls `use` with each point of a flow, its series and its time in milliseconds. */
const walkerOf = (mock, party, times) => async (DataFlow, use, attributes) => {
  for (const variant of attributes ? [attributes] : FLOWS[DataFlow].variants) {
    for (const series of await read(mock, party.id, DataFlow, { ...variant, ...times }))
      for (const point of series.points) use(point, series, Date.parse(point.time));
  }
};

/** The BRP's net energy by balance, MBA and ISP. A surplus is positive. */
async function positionOf(market, brp, walk) {
  const sums = new Sums();
  const add = (balance, mba, time, value) =>
    sums.add(`${time < SINGLE_BALANCE ? balance : 'IM'} ${mba} ${minute(time)}`, value);
  const mbaOf = (mga, time) => market.get('mbas', at(mga.mba, time)).code;
  const mbaOfCode = (code, time) => mbaOf(market.byCode('mgas', code), time);
  const balanceOf = (productionType) => (productionType === 'Z02' ? 'CIM' : 'PIM');

  await walk('REC', (point, series, time) =>
    add('CIM', mbaOfCode(series.MeteringGridAreaUsedDomainLocation, time), time, point.EnergyQuantity),
  );
  await walk('RPM', (point, series, time) => {
    const unit = market.byCode('productionUnits', series.MeteringPointUsedDomainLocation);
    add(
      balanceOf(unit.productionType),
      mbaOf(market.get('mgas', unit.mga), time),
      time,
      point.EnergyQuantity,
    );
  });
  await walk('MPR', (point, series, time) => {
    const mba = mbaOfCode(series.MeteringGridAreaUsedDomainLocation, time);
    add(balanceOf(series.ProductionType), mba, time, point.EnergyQuantity);
  });
  await walk('BIT', ({ Qty }, { InArea, InParty, OutParty }, time) =>
    add('CIM', InArea, time, Qty * ((InParty === brp.code) - (OutParty === brp.code))),
  );
  await walk('PXT', ({ Qty }, { InArea }, time) => add('CIM', InArea, time, Qty));
  await walk('MGT', ({ Qty }, series, time) => {
    for (const [side, sign] of Object.entries({ In: 1, Out: -1 })) {
      const mga = market.byCode('mgas', series[`${side}Area`]);
      const retailer = market.byCode('parties', series[`${side}Party`]);
      if (market.rbr(retailer.id, mga.id, 'consumption', time) === brp.id)
        add('CIM', mbaOf(mga, time), time, sign * Qty);
    }
  });
  await walk('MIM', ({ InQty, OutQty }, { Area }, time) =>
    add('CIM', mbaOfCode(Area, time), time, OutQty - InQty),
  );
  await walk('IBA', ({ Qty }, { ConnectingArea, Direction }, time) =>
    add('PIM', ConnectingArea, time, Direction === 'A02' ? Qty : -Qty),
  );
  await walk('PRP', ({ Qty }, { ConnectingArea }, time) => {
    add('CIM', ConnectingArea, time, Qty);
    add('PIM', ConnectingArea, time, -Qty);
  });
  return sums;
}

/** The prices of a surplus and of a deficit. */
const PRICES = { IM: ['Z74', 'Z75'], CIM: ['B23', 'B23'], PIM: ['B24', 'B25'] };

const split = (net) => ({ InQty: Math.max(0, -net), OutQty: Math.max(0, net) });

async function checkImbalances({ mock, market }, brp, times, Currency, seen) {
  const walk = walkerOf(mock, brp, times);
  const position = await positionOf(market, brp, walk);
  const prices = new Map();
  await walk(
    'REP',
    ({ Price, time }, { InArea, BusinessType }) => prices.set(`${BusinessType} ${InArea} ${time}`, Price),
    { BusinessType: ['Z74', 'Z75', 'B23', 'B24', 'B25'], Currency },
  );
  const received = {};
  for (const DataFlow of times.TimeResolution === 'PT15M' ? ['IM'] : ['IM', 'CIM', 'PIM']) {
    await walk(
      DataFlow,
      ({ time, ...values }, { Area }) => (received[`${DataFlow} ${Area} ${time}`] = values),
      {
        Currency,
      },
    );
  }
  const expected = {};
  for (const [key, net] of position) {
    const [DataFlow, ...place] = key.split(' ');
    const price = prices.get([PRICES[DataFlow][net > 0 ? 0 : 1], ...place].join(' '));
    expected[key] = { ...split(net), SettlementAmount: round((net * price) / 1e6) };
    if (net !== 0) seen.add(`${DataFlow} ${net > 0 ? 'surplus' : 'deficit'}`);
  }
  assert.deepEqual({ [brp.id]: received }, { [brp.id]: expected });
}

async function checkMgaImbalances({ mock, market }, dso, times, seen) {
  const walk = walkerOf(mock, dso, times);
  const residuals = new Sums();
  const add = (mga, { time, EnergyQuantity }, sign = 1) =>
    residuals.add(`${mga} ${time}`, sign * EnergyQuantity);
  for (const DataFlow of ['REC', 'MPR'])
    await walk(DataFlow, (point, series) => add(series.MeteringGridAreaUsedDomainLocation, point));
  await walk('RPM', (point, series) => {
    const unit = market.byCode('productionUnits', series.MeteringPointUsedDomainLocation);
    add(market.get('mgas', unit.mga).code, point);
  });
  await walk('MGX', (point, series) => {
    add(series.InAreaUsedDomainLocation, point);
    add(series.OutAreaUsedDomainLocation, point, -1);
  });
  const received = {};
  await walk('MIM', ({ time, ...values }, { Area }) => (received[`${Area} ${time}`] = values));
  const expected = {};
  for (const [key, residual] of residuals) {
    const [code, start] = key.split(' ');
    const mga = market.byCode('mgas', code);
    const isOwn = [mga.dso, mga.datahub].some((relation) => at(relation, Date.parse(start)) === dso.id);
    if (!isOwn || !mga.imbalanceRetailer) continue;
    expected[key] = split(-residual);
    if (residual !== 0) seen.add(`MIM ${residual < 0 ? 'surplus' : 'deficit'}`);
  }
  assert.deepEqual({ [dso.id]: received }, { [dso.id]: expected });
}

/** The hours on both sides of a time, by ISP. */
const around = (time) => ({
  TimeInterval: interval(time - HOUR, Math.min(TODAY, time + HOUR)),
  TimeResolution: time - HOUR < QUARTER_ISP ? 'PT1H' : 'PT15M',
});

const ERAS = [
  anHour(GO_LIVE, SINGLE_BALANCE),
  anHour(SINGLE_BALANCE, QUARTER_ISP),
  anHour(QUARTER_ISP, TODAY),
];
const bothWays = (...flows) => flows.flatMap((flow) => [`${flow} deficit`, `${flow} surplus`]);

// Where relations or rules change, and the hours in which the clocks do.
const TURNS = [
  ...['2019-01-01', '2020-01-01', '2021-11-01', '2022-02-21', '2023-01-01', '2024-01-01'].map(midnight),
  ...['2021-10-31T01:00Z', '2025-03-30T01:00Z', '2025-10-26T01:00Z'].map(Date.parse),
];

for (const [name, open, turns] of [
  ['default', defaultMarket, TURNS],
  ['generated', generatedMarket, []],
]) {
  t.test(`in the ${name} market`, async (t) => {
    const world = await open(t);
    // A generated market has the default one in it, which is not worth going through twice.
    const withRole = (role) =>
      world.market.withRole(role).filter(({ id }) => name === 'default' || id.includes('-'));

    await t.test('IM, CIM and PIM and their amounts follow from the other responses', async (t) => {
      const seen = new Set();
      const check = (brp, time, currency) => checkImbalances(world, brp, around(time), currency, seen);
      for (const [index, brp] of withRole('A08').entries()) {
        for (const time of turns) await check(brp, time, 'EUR');
        for (const era of ERAS) {
          const currency = fc.constantFrom('EUR', 'NOK', 'SEK', 'DKK');
          const property = fc.asyncProperty(era, currency, (...drawn) => check(brp, ...drawn));
          await fc.assert(property, {
            seed: index,
            numRuns: 1,
            ...FEW_RUNS,
          });
        }
      }
      t.strictSame([...seen].sort(), bothWays('CIM', 'IM', 'PIM'));
    });

    await t.test("MIM follows from the DSO's or the datahub's other responses", async (t) => {
      const seen = new Set();
      for (const [index, dso] of withRole('A18').entries()) {
        const check = (time) => checkMgaImbalances(world, dso, around(time), seen);
        for (const time of turns) await check(time);
        for (const era of ERAS)
          await fc.assert(fc.asyncProperty(era, check), { seed: index, numRuns: 2, ...FEW_RUNS });
      }
      t.strictSame([...seen].sort(), bothWays('MIM'));
    });
  });
}
