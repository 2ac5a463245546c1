// The dates at which rules, series and codes change.
import t from 'tap';
import { MBA, eic } from '../support/client.js';
import { matches } from '../support/match.js';
import { start } from '../support/mock.js';
import { seriesOf } from '../support/series.js';
import { ask, lastFindings, outcomeOf, read } from './support/ask.js';
import { days } from './support/time.js';

const mock = await start(t);
const at = (now) => mock.sandbox({ clock: { now, frozen: true } });
const FI = { MBA: eic(MBA.FI) };
const distinct = (values) => [...new Set(values)].sort();

/** The Periods that the series of an answer have. */
const periodsOf = async (...request) => distinct((await read(...request)).flatMap(({ periods }) => periods));

t.test('the BSP go-live parts the reserves of BRPs from those of BSPs', async (t) => {
  const INVALID = /\[INVALID_TIME_INTERVAL\]/;
  for (const DataFlow of ['ACR', 'CRE']) {
    for (const [party, TimeInterval, TimeResolution, refusal] of [
      ['brp1', days('2022-10-09'), 'PT1H'],
      ['bsp1', days('2022-10-10'), 'PT1H'],
      ['brp1', '2022-10-09T21:00Z/2022-10-09T22:00:01Z', 'PT1H', /spans/],
      ['bsp1', '2022-10-09T21:59:59Z/2022-10-09T23:00Z', 'PT1H', /spans/],
      ['brp1', days('2022-10-10'), 'PT1H', /lies after.*as BSP \(A46\)/],
      ['bsp1', days('2022-10-09'), 'PT1H', /lies before.*as BRP \(A08\)/],
      // It is a Monday, so weeks do not span it.
      ['brp1', days('2022-10-09'), 'P7D'],
      ['bsp1', days('2022-10-10'), 'P7D'],
      ['brp1', days('2022-09-30'), 'P1M'],
      ['brp1', days('2022-10-01'), 'P1M', /P1M widens it to 2022-09-30T22:00Z\/2022-10-31T23:00Z/],
      ['bsp1', days('2022-12-31'), 'P1Y', /P1Y widens it/],
    ]) {
      const answer = await ask(mock, party, DataFlow, { TimeInterval, TimeResolution });
      const name = `${DataFlow} as ${party} for ${TimeInterval} at ${TimeResolution}`;
      if (refusal) matches(t, answer, { fault: 'BadRequest', reason: INVALID, explanation: refusal }, name);
      else t.equal(outcomeOf(answer), 'OK', name);
    }
  }
});

t.test('single balance replaces two imbalances and three prices', async (t) => {
  const both = { ...FI, TimeInterval: days('2021-10-31', 2) };
  const [before, after] = [[days('2021-10-31')], [days('2021-11-01')]];
  for (const [DataFlow, expected] of Object.entries({ CIM: before, PIM: before, IM: after }))
    t.strictSame(await periodsOf(mock, 'brp1', DataFlow, both), expected, DataFlow);
  const all = [both.TimeInterval];
  const types = {
    B23: before,
    B24: before,
    B25: before,
    Z74: after,
    Z75: after,
    A62: all,
    B20: all,
    B21: all,
    B22: all,
  };
  const series = await read(mock, 'brp1', 'REP', { ...both, BusinessType: Object.keys(types) });
  t.strictSame(Object.fromEntries(series.map((it) => [it.BusinessType, it.periods])), types);
  t.equal(
    (await ask(mock, 'brp1', 'IM', both)).document.AccountingPeriod.v,
    both.TimeInterval,
    'the header has all that was asked',
  );
});

t.test('quarters begin at the 15-minute go-live, where B22 leaves the hours', async (t) => {
  const TimeInterval = days('2023-05-21', 2);
  for (const [party, DataFlow] of [
    ['brp1', 'IM'],
    ['re1', 'REC'],
    ['brp1', 'REP'],
    ['tso-fi', 'GENERIC'],
  ]) {
    const periods = (TimeResolution) => periodsOf(mock, party, DataFlow, { TimeInterval, TimeResolution });
    t.strictSame(
      [await periods('PT15M'), await periods('PT1H')],
      [[days('2023-05-22')], [TimeInterval]],
      DataFlow,
    );
  }
  const direction = (TimeResolution) =>
    periodsOf(mock, 'brp1', 'REP', { BusinessType: 'B22', TimeInterval, TimeResolution });
  t.strictSame(
    [await direction('PT1H'), await direction('PT15M')],
    [[days('2023-05-21')], [days('2023-05-22')]],
  );
  const hourly = await read(mock, 'brp1', 'REP', { ...FI, BusinessType: ['B20', 'B22'] });
  t.strictSame(
    hourly.map(({ BusinessType }) => BusinessType),
    ['B20'],
  );
});

t.test('newer markets begin on their dates', async (t) => {
  for (const [eve, first, ...request] of [
    ['2017-04-30', '2017-05-01', 'REP', FI],
    ['2021-01-31', '2021-02-01', 'REP', { MBA: eic(MBA.DK2) }],
    ['2021-09-30', '2021-10-01', 'REP', { BusinessType: 'A06' }],
    ['2021-09-30', '2021-10-01', 'PXF', { ProcessType: 'Z15' }],
    ['2024-06-13', '2024-06-14', 'REP', { BusinessType: 'A69', ContractType: 'A14' }],
    ['2024-06-13', '2024-06-14', 'PXF', { ProcessType: 'A02' }],
  ]) {
    const [DataFlow, changes] = request;
    t.strictSame(
      await periodsOf(mock, 'brp1', DataFlow, { ...changes, TimeInterval: days(eve, 2) }),
      [days(first)],
      `${DataFlow} on ${first}`,
    );
  }
  t.strictSame(
    await periodsOf(mock, 'brp1', 'REP', {
      BusinessType: 'A69',
      ContractType: 'A16',
      TimeInterval: days('2025-10-25', 2),
    }),
    ['2025-10-25T10:00Z/2025-10-25T22:00Z', '2025-10-26T11:00Z/2025-10-26T23:00Z'],
    'the third auction covers 12:00 to 24:00',
  );
});

t.test('prices begin to differ within the hour', async (t) => {
  for (const [BusinessType, eve] of [
    ['Z74', '2025-03-18'],
    ['A62', '2025-09-30'],
  ]) {
    const [{ points }] = await read(mock, 'brp1', 'REP', {
      ...FI,
      BusinessType,
      TimeInterval: days(eve, 2),
      TimeResolution: 'PT15M',
    });
    const differs = (day) => day.some(({ Price }, index) => Price !== day[index - (index % 4)].Price);
    t.strictSame([differs(points.slice(0, 96)), differs(points.slice(96))], [false, true], BusinessType);
  }
});

t.test('codes switch with the clock, whatever the period', async (t) => {
  const OLD = { TimeInterval: days('2022-06-01') };
  for (const [now, process, types, [wind, otherWind]] of [
    ['2025-09-30T21:59:59Z', 'Z05', 'B16 Z04 Z05 Z06', ['Z05', 'B19']],
    ['2025-09-30T22:00:00Z', 'A59', 'B16 B19 B31 B37', ['B19', 'Z05']],
  ]) {
    const box = await at(now);
    const processOf = async (flow, changes) => (await ask(box, 'brp1', flow, changes)).document.ProcessType.v;
    t.strictSame(
      [await processOf('BIT', OLD), await processOf('BIT', { TimeInterval: days('2025-10-01') })],
      [process, process],
    );
    t.equal(await processOf('MGT', OLD), 'Z05');
    t.equal(distinct((await read(box, 'brp1', 'MPR', OLD)).map((it) => it.AssetType)).join(' '), types);
    for (const [party, flow, name] of [
      ['dso1', 'MPR', 'AssetType'],
      ['tso-fi', 'GENERIC', 'PU_TYPE'],
    ]) {
      for (const [code, findings] of [
        [wind, []],
        [otherWind, ['doubtful-value']],
      ]) {
        const series = await read(box, party, flow, { ...OLD, [name]: code });
        t.strictSame(
          [distinct(series.map((it) => it[name])), await lastFindings(box)],
          [[wind], findings],
          `${flow} by ${code} at ${now}`,
        );
      }
    }
  }
});

t.test('results are final from the first working day after D+13', async (t) => {
  for (const [party, DataFlow, day, final] of [
    // D+13 is a Monday, a Friday and a Saturday.
    ['brp1', 'IM', '2025-10-21', '2025-11-03T23:00:00Z'],
    ['dso1', 'MIM', '2025-10-25', '2025-11-09T23:00:00Z'],
    ['brp1', 'CIM', '2021-06-06', '2021-06-20T22:00:00Z'],
  ]) {
    const statuses = [];
    for (const now of [new Date(Date.parse(final) - 1000).toISOString(), final])
      statuses.push(
        (await ask(await at(now), party, DataFlow, { TimeInterval: days(day) })).document.DocumentStatus.v,
      );
    t.strictSame(statuses, ['A01', 'A02'], `${DataFlow} of ${day}`);
  }
  const month = await ask(mock, 'brp1', 'IM', { TimeInterval: days('2025-10-01'), TimeResolution: 'P1M' });
  t.equal(month.document.DocumentStatus.v, 'A01', 'a month waits for its last day');
  const year = await ask(await at('2021-12-01T09:00:00Z'), 'brp1', 'PIM', {
    TimeInterval: days('2021-01-01'),
    TimeResolution: 'P1Y',
  });
  t.equal(year.document.DocumentStatus.v, 'A02', 'or for the last that has data');
});

t.test('schedules end tomorrow, and all else yesterday', async (t) => {
  const types = (BusinessType) => ({ ...FI, BusinessType });
  const ahead = [
    ['brp1', 'BIT'],
    ['brp1', 'PXT'],
    ['brp1', 'PXF'],
    ['tso-fi', 'PXP_TSO'],
    ['brp1', 'PRP'],
    ['brp1', 'REP', { BusinessType: ['A62', 'A06'] }],
  ];
  const behind = [
    ...['MPR', 'MGT', 'REC', 'RPM', 'IBA', 'IM', 'MIM'].map((flow) => ['brp1', flow]),
    ['bsp1', 'ACR'],
    ['bsp1', 'CRE'],
    ['dso1', 'MGX'],
    ['tso-fi', 'GENERIC'],
    ['brp1', 'REP', { ...types(['A69', 'B20', 'B21', 'Z74', 'Z75']), ContractType: 'A14' }],
  ];
  // The day turns at midnight CET, not UTC.
  for (const [now, yesterday] of [
    ['2025-11-10T22:59:59Z', 1],
    ['2025-11-10T23:00:00Z', 2],
  ]) {
    const box = await at(now);
    for (const [requests, count] of [
      [ahead, yesterday + 2],
      [behind, yesterday],
    ]) {
      for (const [party, DataFlow, changes] of requests) {
        const periods = await periodsOf(box, party, DataFlow, {
          ...changes,
          TimeInterval: days('2025-11-09', 7),
        });
        t.strictSame(periods, [days('2025-11-09', count)], `${DataFlow} at ${now}`);
      }
    }
  }
});

t.test("a DSO sees a retailer's series once for each of its BRPs", async (t) => {
  const changes = { PartyRE: { code: 'FI-RE2', codingScheme: 'NFI' }, TimeInterval: days('2023-12-31', 2) };
  for (const DataFlow of ['REC', 'MPR']) {
    t.strictSame(
      (await read(mock, 'dso1', DataFlow, changes)).map((it) => [
        it.BalanceResponsibleInvolvedEnergyParty,
        ...it.periods,
      ]),
      [
        ['44X-MOCK-BRP1--K', days('2023-12-31')],
        ['7080009990024', days('2024-01-01')],
      ],
    );
  }
});

t.test(
  'ARE picks the relations that are valid at some time in the interval, with their whole validity',
  async (t) => {
    async function movesOf(TimeInterval) {
      const { document } = await ask(mock, 'brp1', 'ARE', { Country: 'SE', TimeInterval });
      return document.ValidityPeriod.flatMap(({ ValidityStart, AreaSpecificationDetails }) =>
        AreaSpecificationDetails.filter(({ RelatedArea }) =>
          RelatedArea.some((it) => it.AreaIdentification.v === 'EKN'),
        ).map(({ AreaIdentification }) => `${AreaIdentification.v} ${ValidityStart.v}`),
      );
    }
    const [first, second] = [`${MBA.SE3} 2017-04-30T22:00:00Z`, `${MBA.SE4} 2018-12-31T23:00:00Z`];
    t.strictSame(await movesOf(days('2018-12-31')), [first]);
    t.strictSame(await movesOf('2018-12-31T22:59Z/2018-12-31T23:01Z'), [first, second]);
    t.strictSame(await movesOf(days('2019-01-01')), [second]);
    t.strictSame(await movesOf(days('2040-01-01')), [second]);
  },
);

t.test('only MPR gives its series a new identification in each response', async (t) => {
  const later = await at('2025-11-10T09:00:01Z');
  for (const [DataFlow, isStable] of Object.entries({
    MPR: false,
    REC: true,
    RPM: true,
    BIT: true,
    PXT: true,
    MGT: true,
  })) {
    const ids = async (box, changes) => seriesOf((await ask(box, 're2', DataFlow, changes)).document)[0].id;
    const first = await ids(mock);
    t.strictSame(
      [await ids(later), await ids(mock, { TimeInterval: days('2025-06-02') })].map((id) => id === first),
      [isStable, isStable],
      DataFlow,
    );
  }
});
