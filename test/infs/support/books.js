// Recomputes each result from the other responses of the same party, with the formulas of the NBS Handbook.
import assert from 'node:assert/strict';
import { minute } from '../../support/series.js';
import { FLOWS, read, round } from './ask.js';
import { at } from './structure.js';
import { SINGLE_BALANCE } from './time.js';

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

export async function checkImbalances({ mock, market }, brp, times, Currency, seen) {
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

export async function checkMgaImbalances({ mock, market }, dso, times, seen) {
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
