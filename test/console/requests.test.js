import t from 'tap';
import { MBA, eic, getData, parse } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { YESTERDAY, control, start } from '../support/mock.js';

const DAY = { TimeInterval: YESTERDAY, TimeResolution: 'PT15M', Currency: 'EUR' };
const ask = async (mock, attributes, more) =>
  (await control(mock, 'POST', '/requests', { user: 'brp1', dataFlow: 'IM', attributes, ...more })).body;
const wattHours = (mwh) => Math.round(mwh * 1e6);

/** The positions at which the components do not give OutQty minus InQty. */
function mismatches({ starts, columns, components }) {
  const [deficit, surplus] = ['InQty', 'OutQty'].map((name) => columns.find((it) => it.name === name).values);
  const sumAt = (index) => components.reduce((sum, { values }) => sum + wattHours(values[index]), 0);
  return starts.filter((_, index) => sumAt(index) !== wattHours(surplus[index]) - wattHours(deficit[index]));
}

t.test('the numbers are those that a client reads from the service', async (t) => {
  const mock = await start(t);
  const { series, entry, response } = await ask(mock, { ...DAY, MBA: 'FI' });
  const { document } = await getData(mock, 'brp1', { DataFlow: 'IM', ...DAY, MBA: eic(MBA.FI) });
  t.strictSame(
    parse(parse(response).Body.GetDataResponse.GetDataResult.Content).AccountTimeSeries,
    document.AccountTimeSeries,
  );
  const points = document.AccountTimeSeries[0].Period[0].AccountInterval;
  t.strictSame(
    series.map(({ columns }) => columns),
    [
      ['InQty', 'OutQty', 'SettlementAmount'].map((name) => ({
        name,
        values: points.map((point) => Number(point[name].v)),
      })),
    ],
  );
  matches(t, series[0], {
    fields: { Area: MBA.FI },
    starts: { length: 96, 0: '2025-11-08T23:00Z' },
    ends: { length: 96, 95: '2025-11-09T23:00Z' },
  });
  matches(t, (await control(mock, 'GET', `/journal/${entry}`)).body, {
    channel: 'manual',
    user: 'brp1',
    response: { body: response },
  });
  t.strictSame((await ask(mock, { ...DAY, MBA: MBA.FI })).series, series, 'a code does as well as an id');
});

t.test('every flow gives as many positions as its XML has', async (t) => {
  const mock = await start(t);
  const flows = (await control(mock, 'GET', '/flows')).body.filter(
    ({ resolutions }) => resolutions.length > 0,
  );
  for (const { code } of flows) {
    const { Header, Body } = parse(await mock.example(code));
    const pairs = Body.GetData.request.RequestComponent.map((it) => [
      it.RequestedAttribute.v,
      it.RequestedAttributeValue.v,
    ]);
    const user = Header.Security.UsernameToken.Username;
    const { outcome, series, response } = await ask(mock, Object.fromEntries(pairs.slice(1)), {
      user,
      dataFlow: code,
    });
    t.equal(outcome, 'OK', code);
    t.equal(series.flatMap(({ starts }) => starts).length, response.match(/<(Pos|Sequence)\b/g).length, code);
  }
});

t.test('days follow CET and CEST', async (t) => {
  const mock = await start(t);
  const { series } = await ask(mock, {
    ...DAY,
    TimeInterval: '2025-10-25T12:00Z/2025-10-27T12:00Z',
    TimeResolution: 'P1D',
  });
  t.strictSame(series[0].starts, ['2025-10-24T22:00Z', '2025-10-25T22:00Z', '2025-10-26T23:00Z']);
});

t.test('components add up to the imbalance, to the watt-hour', async (t) => {
  const mock = await start(t);
  const cases = [
    ['IM', 'PT15M', YESTERDAY],
    ['IM', 'PT1H', '2023-05-20T22:00Z/2023-05-22T22:00Z'],
    ['IM', 'P1M', '2023-11-30T23:00Z/2024-01-31T23:00Z'],
    ['CIM', 'PT1H', '2020-03-01T23:00Z/2020-03-02T23:00Z'],
    ['PIM', 'P1D', '2020-03-01T23:00Z/2020-03-04T23:00Z'],
  ];
  for (const [dataFlow, TimeResolution, TimeInterval] of cases) {
    const { series } = await ask(mock, { ...DAY, TimeResolution, TimeInterval }, { dataFlow });
    t.ok(series.length > 0);
    t.strictSame(series.flatMap(mismatches), [], `${dataFlow} ${TimeResolution}`);
  }

  const data = [{ dataFlow: 'IM', filter: { BRP: 'brp1', MBA: 'FI' }, period: '2025-11-09', value: 7 }];
  await mock.use({ data });
  const [pinned] = (await ask(mock, { ...DAY, MBA: 'FI' })).series;
  t.equal(pinned.components.at(-1).name, 'Pinned by the scenario');
  t.strictSame(mismatches(pinned), []);
});

t.test('a request is refused as a client would be', async (t) => {
  const mock = await start(t);
  matches(t, await ask(mock, DAY, { user: 'noaccess' }), {
    outcome: 'InsufficientPrivileges',
    failed: true,
    response: containing('Fault'),
  });
  matches(t, await ask(mock, DAY, { user: 'dso1' }), {
    outcome: 'InsufficientPrivileges',
    explanation: containing('A18'),
  });
  t.equal((await ask(mock, DAY, { user: 'provider' })).outcome, 'OK');
  t.equal((await ask(mock, DAY, { user: 'provider', party: 'dso1' })).outcome, 'InsufficientPrivileges');
  const { outcome, line, request } = await ask(mock, { ...DAY, Currency: '"/><x>' });
  t.equal(outcome, 'BadRequest');
  matches(
    t,
    request
      .split('\n')
      .slice(line - 1, line + 2)
      .join(),
    containing('&quot;/&gt;&lt;x&gt;'),
  );

  matches(t, (await ask(mock, DAY, { user: 'brp' })).problems, [{ field: 'user' }]);
  matches(t, (await ask(mock, DAY, { party: 'brp2' })).problems, [{ field: 'party' }]);
  matches(t, (await ask(mock, { Curency: 'EUR' })).error, containing('Currency'));

  await mock.use({ rules: [{ times: 1, respond: { connection: 'hang' } }] });
  matches(t, await ask(mock, DAY), { outcome: 'connection hang', response: '' });
});

t.test('an added rule comes first, and the scenario keeps its counts', async (t) => {
  const scenario = { rules: [{ times: 2, respond: { fault: 'NoDataFound' } }], expect: [{ count: 4 }] };
  const mock = await start(t, { scenario });
  const outcomes = [(await ask(mock, DAY)).outcome];
  const { now } = await mock.clock.advance('PT1H');
  const add = (rules) => control(mock, 'POST', '/scenario/rules', { rules });
  matches(t, (await add([{ respond: { fault: 'Oops' } }])).body.problems, [
    { field: 'rules[0].respond.fault' },
  ]);
  t.equal((await add([{ times: 1, respond: { http: 503 } }])).status, 204);
  for (let count = 0; count < 3; count++) outcomes.push((await ask(mock, DAY)).outcome);
  t.strictSame(outcomes, ['NoDataFound', 'HTTP 503', 'NoDataFound', 'OK']);
  t.ok((await mock.verify()).passed);
  t.equal((await mock.clock.get()).now, now);
});
