import assert from 'node:assert/strict';
import fc from 'fast-check';
import t from 'tap';
import { MBA, eic } from '../support/client.js';
import { NOW, serve } from '../support/mock.js';
import { ask, mean, numbersIn, read, startUnlimited, sum } from './support/ask.js';
import { Structure } from './support/structure.js';
import {
  GO_LIVE,
  HOUR,
  QUARTER,
  QUARTER_ISP,
  TODAY,
  days,
  interval,
  local,
  midnight,
} from './support/time.js';

const mock = await startUnlimited(t);
const market = new Structure();
const FI = { MBA: eic(MBA.FI) };
const YEAR = { TimeInterval: days('2024-01-01', 366) };
const WEEK = { TimeInterval: days('2025-10-20', 7), TimeResolution: 'PT15M' };

const numbers = async (element, ...request) => numbersIn((await ask(mock, ...request)).content, element);
const share = (values, test) => values.filter(test).length / values.length;
const within = (t, value, low, high, name) => t.ok(low <= value && value <= high, `${name}: ${value}`);

/** The hours of 2024, in local time. */
const HOURS = Array.from({ length: 366 * 24 }, (_, index) => local(midnight('2024-01-01') + index * HOUR));
const when = (values, test) => values.filter((_, index) => test(HOURS[index]));

t.test('load follows the day, the week and the year', async (t) => {
  const load = (
    await numbers('EnergyQuantity', 're2', 'REC', { ...YEAR, MGA: market.get('mgas', 'fi-north') })
  ).map((it) => -it);
  const ratio = (high, low) => mean(when(load, high)) / mean(when(load, low));
  t.ok(Math.min(...load) > 0, 'consumption is negative');
  within(t, mean(load) / market.get('consumption', 're2-fi-north').averageMw, 0.95, 1.05, 'its size');
  within(
    t,
    ratio(
      ({ hour }) => hour === 18,
      ({ hour }) => hour === 3,
    ),
    1.2,
    1.7,
    'evening to night',
  );
  within(
    t,
    ratio(
      ({ weekday }) => weekday < 6,
      ({ weekday }) => weekday > 5,
    ),
    1.03,
    1.25,
    'working days to weekends',
  );
  within(
    t,
    ratio(
      ({ month }) => month === 1,
      ({ month }) => month === 7,
    ),
    1.3,
    2,
    'January to July',
  );
});

t.test('production stays within its capacity, and the sun sets', async (t) => {
  const outputs = {};
  for (const unit of market.all('productionUnits')) {
    const owner = [unit.retailer].flat().at(-1);
    const output = await numbers('EnergyQuantity', owner.id ?? owner, 'RPM', {
      ...YEAR,
      ProductionUnit: unit,
    });
    t.ok(Math.min(...output) >= 0 && Math.max(...output) <= unit.capacityMw && sum(output) > 0, unit.id);
    outputs[unit.id] = output.map((it) => it / unit.capacityMw);
  }
  const sun = outputs['fi-solar'];
  t.equal(sum(when(sun, ({ hour }) => hour >= 22 || hour < 3)), 0, 'no sun at night');
  t.equal(
    sum(when(sun, ({ hour, month }) => month === 12 && (hour < 7 || hour > 16))),
    0,
    'and nights are long in winter',
  );
  t.ok(Math.min(...when(sun, ({ hour }) => hour === 11)) > 0, 'some at every noon');
  t.ok(sum(when(sun, ({ month }) => month === 6)) > 5 * sum(when(sun, ({ month }) => month === 12)));
  within(t, mean(outputs['fi-wind']), 0.2, 0.45, "the wind's capacity factor");
  t.ok(
    share(outputs['fi-wind'], (it) => it < 0.05) > 0.02 && Math.min(...outputs['se-nuclear']) > 0.7,
    'wind drops, and nuclear does not',
  );
});

t.test('prices spike, and sometimes go negative', async (t) => {
  for (const name of ['FI', 'NO2', 'SE3', 'DK1']) {
    const spot = await numbers('Price', 'brp1', 'REP', { ...YEAR, MBA: eic(MBA[name]) });
    within(t, mean(spot), 25, 100, `${name} in EUR/MWh`);
    within(
      t,
      share(spot, (price) => price < 0),
      0.002,
      0.1,
      'negative hours',
    );
    within(
      t,
      share(spot, (price) => price > 5 * mean(spot)),
      0.001,
      0.03,
      'spikes',
    );
  }
});

t.test('imbalance prices follow the main direction, between the down and the up price', async (t) => {
  const RULES = {
    A01: { Z74: 'B20', Z75: 'B20', B23: 'B20', B24: 'A62', B25: 'B20' },
    A02: { Z74: 'B21', Z75: 'B21', B23: 'B21', B24: 'B21', B25: 'A62' },
    A04: { Z74: 'A62', Z75: 'A62', B23: 'A62', B24: 'A62', B25: 'A62' },
  };
  const BusinessType = ['A62', 'B20', 'B21', 'B22', ...Object.keys(RULES.A01)];
  for (const changes of [
    { TimeInterval: days('2021-10-31', 2), MBA: eic(MBA.NO1), Currency: 'NOK' },
    { TimeInterval: days('2025-03-18', 2), TimeResolution: 'PT15M', MBA: eic(MBA.DK2), Currency: 'DKK' },
    { TimeInterval: days('2025-09-30', 2), TimeResolution: 'PT15M', ...FI },
  ]) {
    const isps = {};
    for (const series of await read(mock, 'brp1', 'REP', { ...changes, BusinessType }))
      for (const { time, Price, Direction } of series.points)
        (isps[time] ??= {})[series.BusinessType] = Price ?? Direction;
    const all = Object.values(isps);
    const strays = all.filter(
      (isp) =>
        !(isp.B21 <= isp.A62 && isp.A62 <= isp.B20) ||
        Object.entries(RULES[isp.B22]).some(([type, source]) => type in isp && isp[type] !== isp[source]),
    );
    t.strictSame(strays, [], changes.TimeInterval);
    t.strictSame([...new Set(all.map(({ B22 }) => B22))].sort(), Object.keys(RULES));
  }
});

t.test('the four currencies keep their usual rates', async (t) => {
  const total = async (Currency) => sum(await numbers('Price', 'brp1', 'REP', { ...FI, ...WEEK, Currency }));
  for (const [currency, low, high] of [
    ['DKK', 7.4, 7.5],
    ['NOK', 10, 12.5],
    ['SEK', 10, 12],
  ])
    within(t, (await total(currency)) / (await total('EUR')), low, high, currency);
});

t.test("a BRP's imbalance is a few percent of its volume, and an MGA's is less", async (t) => {
  const total = async (party, DataFlow, ...elements) => {
    const { content } = await ask(mock, party, DataFlow, {
      TimeInterval: days('2025-04-01'),
      TimeResolution: 'P1M',
    });
    return sum(elements.flatMap((element) => numbersIn(content, element).map(Math.abs)));
  };
  for (const [party, DataFlow, low, high] of [
    ...['brp1', 'brp2', 'brp3'].map((brp) => [brp, 'IM', 0.01, 0.07]),
    ...['dso1', 'dso2'].map((dso) => [dso, 'MIM', 0.0001, 0.01]),
  ])
    within(
      t,
      (await total(party, DataFlow, 'InQty', 'OutQty')) / (await total(party, 'REC', 'EnergyQuantity')),
      low,
      high,
      party,
    );
});

t.test('only quarters have a quality, and only those that are not metered', async (t) => {
  for (const DataFlow of ['REC', 'RPM', 'MPR', 'MGX']) {
    const { content } = await ask(mock, 'dso1', DataFlow, WEEK);
    const qualities = content.match(
      /<\/EnergyQuantity>\s*<QuantityQuality listAgencyIdentifier="330">(21|46|56)</g,
    );
    t.equal(qualities.length, content.split('<QuantityQuality').length - 1, DataFlow);
    within(t, qualities.length / numbersIn(content, 'Sequence').length, 0.001, 0.1, 'not metered');
    t.notMatch(
      (await ask(mock, 'dso1', DataFlow, { ...WEEK, TimeResolution: 'PT1H' })).content,
      /QuantityQuality/,
    );
  }
});

t.test('flows that show the same energy agree', async (t) => {
  const DAY = { TimeInterval: days('2025-10-26') };
  const column = (series, element) =>
    series[0].points.map((_, index) => sum(series.map(({ points }) => points[index][element])));
  const [north, south] = ['fi-north', 'fi-south'].map((id) => market.get('mgas', id));
  const values = async (element, party, DataFlow, changes) =>
    column(await read(mock, party, DataFlow, { ...DAY, ...changes }), element);

  t.strictSame(
    await values('Qty', 're1', 'MGT'),
    await values('EnergyQuantity', 'dso2', 'MGX', { InMGA: north }),
    'MGT is the exchange',
  );

  const solar = [
    ...(await read(mock, 're1', 'RPM', {
      ...DAY,
      ProductionUnit: market.get('productionUnits', 'fi-solar'),
    })),
    ...(await read(mock, 're1', 'MPR', { ...DAY, MGA: south, AssetType: 'B16' })),
  ];
  t.strictSame(
    await values('Value', 'tso-fi', 'GENERIC', { MGA: south, PU_TYPE: 'B16' }),
    column(solar, 'EnergyQuantity'),
    'GENERIC is RPM and MPR',
  );
  t.equal(
    (await read(mock, 'tso-fi', 'GENERIC', { MGA: [north, south], PU_TYPE: ['B19', 'B31'] })).length,
    3,
    'and takes several filters',
  );

  const own = {
    ...DAY,
    TimeResolution: 'PT15M',
    RegulationObject: market.get('regulationObjects', 'ro-fi-hydro'),
  };
  const activated = [];
  for (const BusinessType of ['A10', 'A11', 'A12'])
    activated.push(...(await read(mock, 'bsp1', 'ACR', { ...own, BusinessType })));
  for (const [Direction, BusinessType, sign] of [
    ['A01', 'B20', 1],
    ['A02', 'B21', -1],
  ]) {
    const oneWay = (series) => series.filter((it) => it.Direction === Direction);
    t.strictSame(
      column(oneWay(await read(mock, 'brp1', 'IBA', own)), 'Qty'),
      column(oneWay(activated), 'Qty'),
      'IBA is ACR',
    );
    const prices = await values('Price', 'bsp1', 'REP', { ...FI, BusinessType, TimeResolution: 'PT15M' });
    const misses = oneWay(activated).flatMap(({ points }) =>
      points.filter(
        ({ Qty, SettlementAmount }, index) =>
          Math.abs(SettlementAmount - (sign * Qty * prices[index]) / 1e6) > 0.5001,
      ),
    );
    t.strictSame(misses, [], `ACR is paid at ${BusinessType}`);
  }
});

t.test('settings turn the sign of consumption and of amounts, and nothing else', async (t) => {
  for (const [setting, turned] of Object.entries({
    consumptionSign: 'REC EnergyQuantity',
    paymentSign: 'SettlementAmount',
  })) {
    const box = await mock.sandbox({
      clock: { now: NOW, frozen: true },
      settings: { [setting]: 'positive' },
    });
    for (const [party, DataFlow, ...elements] of [
      ['re2', 'REC', 'EnergyQuantity'],
      ['re2', 'RPM', 'EnergyQuantity'],
      ['brp1', 'IM', 'InQty', 'OutQty', 'SettlementAmount'],
      ['bsp1', 'ACR', 'Qty', 'SettlementAmount'],
      ['bsp1', 'CRE', 'Qty', 'SettlementAmount'],
    ]) {
      const [usual, set] = [await ask(mock, party, DataFlow), await ask(box, party, DataFlow)];
      for (const element of elements) {
        const sign = `${DataFlow} ${element}`.endsWith(turned) ? -1 : 1;
        t.strictSame(
          numbersIn(set.content, element),
          numbersIn(usual.content, element).map((it) => sign * it + 0),
          `${setting}: ${DataFlow} ${element}`,
        );
      }
    }
  }
});

const SAMPLES = [
  ['brp1', 'IM', { ...FI, Currency: 'SEK' }],
  ['brp1', 'PXT', FI],
  ['brp1', 'IBA', FI],
  ['brp1', 'REP', { ...FI, BusinessType: ['A62', 'B20', 'B22'], Currency: 'NOK' }],
  ['dso1', 'MPR', { AssetType: 'B16' }],
  ['dso2', 'MGX', { InMGA: market.get('mgas', 'se-north') }],
  ['nemo', 'PXF', { InArea: eic(MBA.SE4) }],
];

t.test('a value is the same whatever the window', async (t) => {
  const property = fc.asyncProperty(
    fc.constantFrom(...SAMPLES),
    fc.constantFrom(
      [midnight('2021-11-03'), QUARTER_ISP, HOUR, 'PT1H'],
      [midnight('2024-01-03'), TODAY, QUARTER, 'PT15M'],
    ),
    fc.nat(),
    fc.integer({ min: 1, max: 40 }),
    async ([party, DataFlow, filters], [first, last, step, TimeResolution], draw, lead) => {
      const time = first + (draw % ((last - first) / step)) * step;
      const from = async (start) => {
        const series = await read(mock, party, DataFlow, {
          ...filters,
          TimeResolution,
          TimeInterval: interval(start, time + step),
        });
        return series.map(({ points }) => points.at(-1));
      };
      const alone = await from(time);
      assert.ok(alone.length > 0);
      assert.deepEqual(await from(time - lead * step), alone);
    },
  );
  await t.resolves(fc.assert(property, { seed: 2, numRuns: 40 }));

  const whole = { ...FI, TimeInterval: interval(GO_LIVE, TODAY), TimeResolution: 'P1D' };
  const october = await numbers('InQty', 'brp1', 'IM', { ...whole, TimeInterval: days('2025-10-10', 31) });
  t.strictSame((await numbers('InQty', 'brp1', 'IM', whole)).slice(-31), october, 'also at the end of years');
});

t.test('and whoever asks', async (t) => {
  const north = { MGA: market.get('mgas', 'fi-north') };
  for (const [DataFlow, filters, parties] of [
    ['REC', { ...north, BusinessType: 'B36' }, 'brp1 re1 dso1 datahub'],
    ['MPR', north, 'brp2 re2 dso1 datahub'],
    ['RPM', { ProductionUnit: market.get('productionUnits', 'fi-thermal') }, 'brp2 re4 dso2'],
    ['BIT', { AgreementID: '1001' }, 'brp1 brp2 re1 re3'],
    ['PXT', { PartyRE: market.get('parties', 're1') }, 'brp1 re1 nemo'],
    ['MGX', { InMGA: north.MGA, OutMGA: market.get('mgas', 'se-north') }, 'dso1 dso2 datahub'],
    ['MIM', north, 'brp2 dso1 datahub'],
    ['REP', FI, 'brp1 bsp1 dso2 nemo tso-dk'],
  ]) {
    const answers = [];
    for (const party of parties.split(' '))
      answers.push(
        (await read(mock, party, DataFlow, { ...filters, TimeResolution: 'PT15M' })).map(
          ({ points }) => points,
        ),
      );
    t.equal(answers[0].flat().length, 96);
    t.equal(new Set(answers.map((it) => JSON.stringify(it))).size, 1, DataFlow);
  }
});

t.test('and whatever the clock, the time zone and the locale of the process, but not the seed', async (t) => {
  const valuesOf = async (server) => {
    const answers = [];
    for (const [party, DataFlow, filters] of SAMPLES) {
      for (const [TimeResolution, date] of [
        ['PT1H', '2025-03-30'],
        ['PT1H', '2025-10-26'],
        ['P1M', '2025-10-01'],
        ['P7D', '2025-03-30'],
      ]) {
        if (DataFlow === 'REP' && TimeResolution !== 'PT1H') continue;
        const series = await read(server, party, DataFlow, {
          ...filters,
          TimeResolution,
          TimeInterval: days(date),
        });
        answers.push(JSON.stringify(series.map(({ periods, points }) => [periods, points])));
      }
    }
    return answers;
  };
  const here = await valuesOf(mock);
  for (const TZ of ['Pacific/Chatham', 'America/St_Johns']) {
    const env = { TZ, LC_ALL: 'ar_EG.UTF-8' };
    t.strictSame(await valuesOf(await serve(t, ['--now', '2027-07-01T00:00:00Z'], { env })), here, TZ);
  }
  const reseeded = await valuesOf(await startUnlimited(t, { seed: 7 }));
  t.strictSame(
    reseeded.filter((answer) => here.includes(answer)),
    [],
  );
});
