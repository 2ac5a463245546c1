// What Open Data must have in common with the Information Service, and with itself. Each throws where it has not.
import assert from 'node:assert/strict';
import { DateTime } from 'luxon';
import { read, sum } from '../infs/support/ask.js';
import { MBA, eic } from '../support/client.js';
import { mgas, productionUnits } from '../support/reports.js';
import { minute } from '../support/series.js';
import { cents, rowsOf, wattHours } from './client.js';

const BRPS = ['brp1', 'brp2', 'brp3'];
const DSOS = ['dso1', 'dso2', 'dso3', 'dso4', 'dso5'];
const SINGLE_BALANCE = '2021-10-31T23:00Z';
const QUARTERS_FROM = '2023-05-21T22:00Z';
const DIRECTIONS = { A01: 1, A02: -1, A04: 0 };

/** An interval may not reach across either of the two changes. */
const isSingle = (interval) => interval >= SINGLE_BALANCE;
const timesOf = (TimeInterval) => ({
  TimeInterval,
  TimeResolution: TimeInterval >= QUARTERS_FROM ? 'PT15M' : 'PT1H',
});
const column = (rows, key, convert) =>
  rows.map((row) => [minute(Date.parse(row.timestampUTC)), convert(row[key])]);

async function seriesOfAll(mock, parties, ...request) {
  return (await Promise.all(parties.map((party) => read(mock, party, ...request)))).flat();
}

/** The sum of some series at each of the rows' times. */
function sums(rows, series, valueOf) {
  const points = series.flatMap((it) => it.points);
  const byTime = new Map(column(rows, '', () => 0));
  for (const point of points) byTime.set(point.time, (byTime.get(point.time) ?? 0) + valueOf(point));
  return [...byTime];
}

export async function pricesEqualRep(mock, area, interval) {
  const [path, types] = isSingle(interval)
    ? ['/EXP14/Prices', { imblSalesPrice: 'Z74', imblPurchasePrice: 'Z75' }]
    : [
        '/EXP08/Prices',
        {
          consumptionImbalancePrice: 'B23',
          productionImbalanceSalesPrice: 'B24',
          productionImbalancePurchasePrice: 'B25',
        },
      ];
  const fields = { ...types, upRegPrice: 'B20', downRegPrice: 'B21' };
  const rows = await rowsOf(mock, path, area, interval);
  const BusinessType = [...Object.values(fields), 'B22', 'A62'];
  const rep = await read(mock, 'brp1', 'REP', { ...timesOf(interval), MBA: eic(MBA[area]), BusinessType });
  const points = (type) => rep.find((it) => it.BusinessType === type).points;
  for (const [key, type] of Object.entries(fields))
    assert.deepEqual(
      column(rows, key, cents),
      points(type).map(({ time, Price }) => [time, Price + 0]),
      key,
    );
  assert.deepEqual(
    rows.map((row) => row.mainDirRegPowerPerMBA),
    points('B22').map(({ Direction }) => DIRECTIONS[Direction]),
  );
  if (isSingle(interval))
    assert.deepEqual(
      rows.map((row) => cents(row.imblSpotDifferencePrice)),
      points('Z74').map(({ Price }, index) => Price - points('A62')[index].Price),
    );
}

export async function imbalancesEqualTheBrps(mock, area, interval) {
  const [path, balances] = isSingle(interval)
    ? ['/EXP13/ImbalancePowerVolume', { IM: ['imbalance', 'imbalancePurchase', 'imbalanceSales'] }]
    : [
        '/EXP09/ImbalancePowerVolume',
        {
          CIM: ['consImbalance', 'consumptionImbalancePurchases', 'consumptionImbalanceSales'],
          PIM: ['prodImbalance', 'productionImbalancePurchases', 'productionImbalanceSales'],
        },
      ];
  const rows = await rowsOf(mock, path, area, interval);
  assert.ok(rows.length > 0);
  for (const [flow, [net, purchase, sales]] of Object.entries(balances)) {
    const series = await seriesOfAll(mock, BRPS, flow, { ...timesOf(interval), MBA: eic(MBA[area]) });
    assert.deepEqual(
      column(rows, purchase, wattHours),
      sums(rows, series, (it) => it.OutQty),
      purchase,
    );
    assert.deepEqual(
      column(rows, sales, wattHours),
      sums(rows, series, (it) => it.InQty),
      sales,
    );
    assert.deepEqual(
      column(rows, net, wattHours),
      sums(rows, series, (it) => it.OutQty - it.InQty),
      net,
    );
  }
}

/** Since 2019, when the last grid area of the default market changed its MBA. */
const codesIn = (area) =>
  Object.values(mgas).flatMap(({ mba, code }) =>
    (Array.isArray(mba) ? mba.at(-1).id : mba) === area ? code : [],
  );

async function metered(mock, flows, area, interval) {
  const series = await Promise.all(flows.map((flow) => seriesOfAll(mock, DSOS, flow, timesOf(interval))));
  const mgaOf = ({ MeteringGridAreaUsedDomainLocation: own, MeteringPointUsedDomainLocation: unit }) =>
    own ?? mgas[Object.values(productionUnits).find(({ code }) => code === unit).mga].code;
  return series.flat().filter((it) => codesIn(area).includes(mgaOf(it)));
}

export async function consumptionEqualsTheDsos(mock, area, interval) {
  const rows = await rowsOf(mock, '/EXP15/Consumption', area, interval);
  const series = await metered(mock, ['REC'], area, interval);
  assert.ok(series.length > 0);
  for (const [key, method] of Object.entries({ metered: 'E02', profiled: 'E01', flex: 'E15', total: '' })) {
    const own = series.filter((it) => it.SettlementMethodType.startsWith(method));
    assert.deepEqual(
      column(rows, key, wattHours),
      sums(rows, own, (it) => it.EnergyQuantity),
      key,
    );
  }
  const profile = await rowsOf(mock, '/EXP18/LoadProfile', area, interval);
  assert.deepEqual(
    column(profile, 'quantity', wattHours),
    column(
      rows.filter((row) => row.profiled !== null),
      'profiled',
      wattHours,
    ),
  );
}

const ASSETS = {
  hydro: 'B31',
  nuclear: 'B14',
  solar: 'B16',
  thermal: 'B37',
  wind: 'B19',
  windOffshore: 'B18',
  energyStorage: 'B25',
  other: 'B20',
};

export async function productionEqualsTheDsos(mock, area, interval) {
  const rows = await rowsOf(mock, '/EXP16/Volumes', area, interval);
  const tso = `tso-${area.slice(0, 2).toLowerCase()}`;
  const byType = (await read(mock, tso, 'GENERIC', timesOf(interval))).filter((it) =>
    codesIn(area).includes(it.MGA),
  );
  assert.ok(byType.length > 0);
  for (const [key, type] of Object.entries(ASSETS))
    assert.deepEqual(
      column(rows, key, wattHours),
      sums(
        rows,
        byType.filter((it) => it.PU_TYPE === type),
        (it) => it.Value,
      ),
      key,
    );
  const units = await metered(mock, ['RPM', 'MPR'], area, interval);
  assert.deepEqual(
    column(rows, 'total', wattHours),
    sums(rows, units, (it) => it.EnergyQuantity),
  );
}

export const AGGREGATES = {
  EXP13: { parts: '/EXP13/ImbalancePowerVolume', keys: ['imbalance', 'imbalancePurchase', 'imbalanceSales'] },
  EXP14: {
    parts: '/EXP14/Prices',
    keys: ['imblSalesPrice', 'upRegPrice', 'imblSpotDifferencePrice'],
    isMean: true,
  },
  EXP15: { parts: '/EXP15/Consumption', keys: ['metered', 'profiled', 'flex', 'total'] },
  EXP16: { parts: '/EXP16/Volumes', keys: [...Object.keys(ASSETS), 'total'] },
  EXP18: { parts: '/EXP18/LoadProfile', keys: ['quantity'], zone: 'UTC+1' },
};

/** For the `count` periods that begin with the one around `time`. */
export async function aggregateEqualsItsParts(mock, dataSet, area, resolution, time, count) {
  const { parts, keys, isMean, zone = 'Europe/Stockholm' } = AGGREGATES[dataSet];
  const first = DateTime.fromISO(time, { zone }).startOf(resolution);
  const edges = Array.from({ length: count + 1 }, (_, index) => first.plus({ [resolution]: index }));
  const interval = `${minute(+edges[0])}/${minute(+edges[count])}`;
  const rows = await rowsOf(mock, parts, area, interval);
  const aggregates = await rowsOf(mock, `/${dataSet}/Aggregate`, area, interval, { resolution });
  assert.deepEqual(
    aggregates.map((row) => [row.timestamp, Date.parse(row.timestampUTC)]),
    edges.slice(0, -1).map((edge) => [edge.toFormat("yyyy-MM-dd'T'HH:mm:ss"), +edge]),
  );
  for (const [index, aggregate] of aggregates.entries()) {
    const own = rows.filter(
      (row) =>
        Date.parse(row.timestampUTC) >= edges[index] && Date.parse(row.timestampUTC) < edges[index + 1],
    );
    for (const key of keys) {
      if (!isMean) assert.equal(wattHours(aggregate[key]), sum(own.map((row) => wattHours(row[key]))), key);
      else
        assert.ok(
          Math.abs(cents(aggregate[key]) - sum(own.map((row) => cents(row[key]))) / own.length) <= 0.5,
          key,
        );
    }
  }
}

export const EQUALITIES = [
  pricesEqualRep,
  imbalancesEqualTheBrps,
  consumptionEqualsTheDsos,
  productionEqualsTheDsos,
];
