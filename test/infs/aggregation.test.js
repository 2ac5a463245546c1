import assert from 'node:assert/strict';
import fc from 'fast-check';
import t from 'tap';
import { MBA, eic } from '../support/client.js';
import { minute } from '../support/series.js';
import { FLOWS, ask, mean, read, round, startUnlimited, sum } from './support/ask.js';
import { DAY, QUARTER_ISP, TODAY, days, interval, local, midnight } from './support/time.js';

const UNITS = { PT1H: 'hour', P1D: 'day', P7D: 'week', P1M: 'month', P1Y: 'year' };
const FI = { MBA: eic(MBA.FI) };
const FI_NORTH = eic('44Y-MOCK-FI-N--0');

/** A small part of each flow that has time series: who asks, and with which filters. */
const REQUESTS = {
  ACR: ['bsp1', { ...FI, BusinessType: 'A12' }],
  CRE: ['bsp1', { ...FI, BusinessType: 'A12' }],
  MPR: ['dso1', { MGA: FI_NORTH }],
  BIT: ['brp1', { ...FI, AgreementID: '1' }],
  PXT: ['re1'],
  PXF: ['nemo', { InArea: eic(MBA.FI), OutArea: eic(MBA.SE3) }],
  PXP_TSO: ['tso-fi', { InArea: eic(MBA.SE1) }],
  MGX: ['dso2', { InMGA: FI_NORTH }],
  MGT: ['re1'],
  REC: ['re2', { MGA: FI_NORTH }],
  RPM: ['re2'],
  PRP: ['brp1', FI],
  IBA: ['brp1', FI],
  REP: ['brp1', { ...FI, BusinessType: ['A62', 'B20', 'Z74'], Currency: 'SEK' }],
  CIM: ['brp1', FI],
  PIM: ['brp1', FI],
  IM: ['brp1', { ...FI, Currency: 'NOK' }],
  MIM: ['dso1', { MGA: FI_NORTH }],
  GENERIC: ['tso-fi', { MGA: FI_NORTH, PU_TYPE: 'B31' }],
};

const mock = await startUnlimited(t);

/** Holds the period of `coarse` that contains `time` against its parts at `fine`. Returns how many parts it has. */
async function compare(DataFlow, [party, filters], time, fine, coarse) {
  const unit = coarse === 'PT1H' ? 'day' : UNITS[coarse];
  const start = local(time).startOf(unit);
  const TimeInterval = interval(start.toMillis(), start.plus({ [unit]: 1 }).toMillis());
  const [parts, wholes] = await Promise.all(
    [fine, coarse].map((TimeResolution) =>
      read(mock, party, DataFlow, { ...filters, TimeInterval, TimeResolution }),
    ),
  );
  // Hours are the same in every zone.
  const periodOf = (at) => (coarse === 'PT1H' ? `${at.slice(0, 14)}00Z` : minute(start.toMillis()));
  const expected = parts.map(({ points }) => {
    const periods = new Map();
    for (const point of points)
      periods.set(periodOf(point.time), [...(periods.get(periodOf(point.time)) ?? []), point]);
    return [...periods].map(([at, group]) => {
      const names = Object.keys(group[0]).filter((name) => typeof group[0][name] === 'number');
      const totals = names.map((name) => {
        const values = group.map((point) => point[name]);
        const isAveraged = name === 'Price' || (DataFlow === 'CRE' && name === 'Qty');
        return [name, isAveraged ? round(mean(values)) : sum(values)];
      });
      return { time: at, ...Object.fromEntries(totals) };
    });
  });
  assert.deepEqual({ [DataFlow]: wholes.map(({ points }) => points) }, { [DataFlow]: expected });
  assert.ok(parts.length > 0, `${DataFlow} has data in ${TimeInterval}`);
  return parts[0].points.length;
}

const isOld = (DataFlow) => ['CIM', 'PIM'].includes(DataFlow);

function stepsOf(DataFlow) {
  // A mean of rounded means is not the mean, so capacity is held against its hours.
  const steps =
    DataFlow === 'CRE'
      ? ['PT1H P1D', 'PT1H P7D', 'PT1H P1M']
      : ['PT15M PT1H', 'PT1H P1D', 'P1D P7D', 'P1D P1M', 'P1M P1Y'];
  return steps
    .map((step) => step.split(' '))
    .filter((step) => step.every((it) => FLOWS[DataFlow].resolutions.includes(it)));
}

for (const [season, dates, hours] of [
  ['spring', ['2020-03-29', '2024-03-31'], 23],
  ['autumn', ['2020-10-25', '2024-10-27'], 25],
]) {
  t.test(`each resolution is the aggregate of a finer one across the ${season} clock change`, async (t) => {
    const lengths = {
      'PT15M PT1H': 4 * hours,
      'PT1H P1D': hours,
      'P1D P7D': 7,
      'P1D P1M': 31,
      'P1M P1Y': 12,
    };
    Object.assign(lengths, { 'PT1H P7D': 6 * 24 + hours, 'PT1H P1M': 30 * 24 + hours });
    for (const [DataFlow, request] of Object.entries(REQUESTS)) {
      const time = midnight(dates[isOld(DataFlow) ? 0 : 1]);
      // One year holds both changes.
      const steps = stepsOf(DataFlow).filter(([, coarse]) => coarse !== 'P1Y' || season === 'spring');
      const found = [];
      for (const step of steps) found.push(await compare(DataFlow, request, time, ...step));
      t.strictSame(
        found,
        steps.map((step) => lengths[step.join(' ')]),
        DataFlow,
      );
    }
  });
}

t.test('and on any other day', async (t) => {
  const cases = Object.keys(REQUESTS).flatMap((DataFlow) =>
    stepsOf(DataFlow).map((step) => [DataFlow, step]),
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...cases),
    fc.integer({ min: 0, max: Math.floor((TODAY - QUARTER_ISP) / DAY) - 1 }),
    async ([DataFlow, step], day) => {
      const time = (isOld(DataFlow) ? midnight('2019-01-01') : QUARTER_ISP) + day * DAY;
      await compare(DataFlow, REQUESTS[DataFlow], time, ...step);
    },
  );
  await t.resolves(fc.assert(property, { seed: 2, numRuns: 40 }));
});

t.test('a relation or data that covers part of a period is summed over that part alone', async (t) => {
  const ofFiNorth = { MGA: FI_NORTH, BusinessType: 'B36' };
  const thermal = { ProductionUnit: { code: '643000999000000051', codingScheme: 'A10' } };
  for (const [why, DataFlow, request, date, step, parts] of [
    [
      "the datahub's relation starts on 21 February",
      'REC',
      ['datahub', ofFiNorth],
      '2022-02-01',
      'P1D P1M',
      8,
    ],
    ['the unit changes retailer on a Sunday', 'RPM', ['re3', thermal], '2023-01-01', 'P1D P7D', 6],
    ['and its new retailer has that Sunday', 'RPM', ['re4', thermal], '2023-01-01', 'P1D P7D', 1],
    ['single balance starts in November', 'IM', REQUESTS.IM, '2021-01-01', 'P1M P1Y', 2],
    ['and ends CIM', 'CIM', REQUESTS.CIM, '2021-01-01', 'P1M P1Y', 10],
    ['settlement starts in May', 'BIT', REQUESTS.BIT, '2017-01-01', 'P1M P1Y', 8],
    ['the ISP shrinks within the month', 'IM', REQUESTS.IM, '2023-05-01', 'PT1H P1M', 744],
    ['data ends yesterday', 'MIM', REQUESTS.MIM, '2025-11-01', 'P1D P1M', 9],
  ])
    t.equal(await compare(DataFlow, request, midnight(date), ...step.split(' ')), parts, why);

  const [month] = await read(mock, 'datahub', 'REC', {
    ...ofFiNorth,
    TimeInterval: days('2022-02-25'),
    TimeResolution: 'P1M',
  });
  t.strictSame(month.periods, [days('2022-02-01', 28)], 'the Period is whole');
  const [hours] = await read(mock, 'datahub', 'REC', { ...ofFiNorth, TimeInterval: days('2022-02-20', 2) });
  t.strictSame(hours.periods, [days('2022-02-21')], 'while hours have a shorter one');
});

t.test('an interval widens to whole periods in CET/CEST', async (t) => {
  for (const [TimeResolution, TimeInterval, widened, positions] of [
    // The guide's two examples.
    ['PT1H', '2024-10-29T15:00:00Z/2024-10-29T17:00:00Z', '2024-10-29T15:00Z/2024-10-29T17:00Z', 2],
    ['P1M', '2025-03-02T22:00:00Z/2025-03-03T22:00:00Z', '2025-02-28T23:00Z/2025-03-31T22:00Z', 1],
    ['PT15M', '2025-06-02T10:14:59Z/2025-06-02T10:30:01Z', '2025-06-02T10:00Z/2025-06-02T10:45Z', 3],
    ['PT1H', '2025-06-02T10:45Z/2025-06-02T11:15Z', '2025-06-02T10:00Z/2025-06-02T12:00Z', 2],
    ['P1D', '2025-06-02T00:00Z/2025-06-03T00:00Z', '2025-06-01T22:00Z/2025-06-03T22:00Z', 2],
    ['P1D', '2025-06-01T22:00Z/2025-06-02T22:00Z', '2025-06-01T22:00Z/2025-06-02T22:00Z', 1],
    ['P7D', '2025-10-26T12:00Z/2025-10-26T13:00Z', '2025-10-19T22:00Z/2025-10-26T23:00Z', 1],
    ['P7D', '2024-12-31T12:00Z/2025-01-06T00:00Z', '2024-12-29T23:00Z/2025-01-12T23:00Z', 2],
    ['P1M', '2024-01-02T02:00Z/2024-02-01T02:00Z', '2023-12-31T23:00Z/2024-02-29T23:00Z', 2],
    ['P1Y', '2023-12-31T23:00Z/2023-12-31T23:15Z', '2023-12-31T23:00Z/2024-12-31T23:00Z', 1],
  ]) {
    const { document } = await ask(mock, 're1', 'MGT', { TimeResolution, TimeInterval });
    const [{ TimeInterval: own, Resolution, Interval }] = document.ScheduleTimeSeries[0].Period;
    t.strictSame(
      [document.ScheduleTimeInterval.v, own.v, Resolution.v, Interval.map(({ Pos }) => Number(Pos.v))],
      [widened, widened, TimeResolution, Array.from({ length: positions }, (_, index) => index + 1)],
      `${TimeInterval} at ${TimeResolution}`,
    );
  }
});
