import t from 'tap';
import { CODES, during, get } from '../opendata/client.js';
import { blocksOf } from '../support/docs.js';
import { lacks, matches } from '../support/match.js';
import { YESTERDAY, control, folder, run, start } from '../support/mock.js';
import { changed, compare, compareTexts, record, unlike } from '../support/recordings.js';
import { warmCli } from '../support/warm-cli.js';

const DAY = { ...during(YESTERDAY), mba: [CODES.FI, CODES.DK1] };
const mock = await start(t);

t.test('answers are recorded, replayed for the same request alone, and compared', async (t) => {
  // Another seed stands in for eSett, whose routes are at the root of its address.
  const real = await start(t, { seed: 7 });
  const recorder = await record(t, real.openDataUrl);
  const requests = [
    ['/EXP14/Prices', DAY],
    ['/EXP14/Aggregate', DAY],
    ['/EXP18/MBAOptions'],
    ['/EXP15/Consumption', { ...DAY, mba: CODES.NO5 }],
    ['/EXP08/Prices', { mba: CODES.FI }],
  ];
  async function answersOf(server) {
    const answers = [];
    for (const request of requests)
      answers.push(await get(server, ...request).then(({ status, text }) => [status, text]));
    return answers;
  }
  const recorded = await answersOf({ openDataUrl: recorder.url });
  t.strictSame(
    recorded.map(([status]) => status),
    [200, 200, 200, 204, 400],
  );
  await recorder.printed(/EXP08/);

  const replay = await start(t, { scenario: recorder.scenario });
  t.strictSame(await answersOf(replay), recorded);
  t.not((await answersOf(mock))[0][1], recorded[0][1], 'which is not what the mock itself has');
  const other = ['/EXP14/Prices', { ...DAY, mba: CODES.FI }];
  t.equal((await get(replay, ...other)).text, (await get(mock, ...other)).text);

  const result = await compare([recorder.out]);
  t.strictSame([result.code, result.reports.length, unlike(result)], [0, 5, []]);
});

t.test('`compare` names each way in which rows differ, and none of their values', async (t) => {
  const row =
    '[{"timestamp":"2025-06-01T02:00:00","timestampUTC":"2025-06-01T00:00:00Z","mba":"NO1",' +
    '"imbalance":777.000001,"imbalancePurchase":777.000001,"imbalanceSales":null}]';
  const changes = [
    ['"mba"', '"unit":"MWh","mba"', /unit.*eSett sends this field/s],
    [',"imbalanceSales":null', '', /imbalanceSales.*leaves this field out/s],
    ['777.000001', '"777"', /eSett has a string. The mock has a number/],
    ['777.000001', '777.0000001', /more than 6 decimals/],
    ['02:00:00', '02:00:00+02:00', /eSett writes yyyy-MM-ddTHH:mm:ss\+hh:mm/],
    ['"NO1"', 'null', /eSett has null here/],
    ['NO1', 'NO1, NO2', /opendata-several-areas/],
    ['NO1', '10YNO_1________2', /names the area in another way/],
    ['02:00:00', '00:00:00', /another time zone. The mock has CET/],
    [row, '[]', /The mock answers 204/],
  ];
  const { reports, stdout } = await compareTexts(t, [
    row,
    ...changes.map(([from, to]) => changed(row, from, to)),
  ]);
  matches(t, reports, [/no difference/, ...changes.map(([, , expected]) => expected)]);
  lacks(t, stdout, '777');
});

t.test('no rows for a code with hyphens, and a third direction, are differences', async (t) => {
  const prices = (await get(mock, '/EXP14/Prices', { ...DAY, mba: CODES.FI })).text;
  const real = await start(t, { scenario: { rules: [{ respond: { http: { status: 204 } } }] } });
  const recorder = await record(t, real.openDataUrl);
  for (const mba of [CODES.FI, '10YFI-1--------U'])
    await get({ openDataUrl: recorder.url }, '/EXP14/Prices', { ...DAY, mba });
  await recorder.printed(/0002/);
  matches(t, (await compare([recorder.out])).reports, [/no difference/, /code with hyphens/]);
  const { stdout } = await compareTexts(t, [changed(prices, /(?<=PerMBA":)[^,]+/, '2.00')]);
  t.match(stdout, /another number here. The mock has -1, 0 or 1/);
});

t.test("the page's commands, markets and scenario work as told", async (t) => {
  const script = blocksOf('open-data.md', 'sh')[0].replaceAll('http://127.0.0.1:8480', mock.url);
  t.match(
    (await run('sh', ['-e', '-c', script])).stdout,
    /^\[\{"timestamp":"2025-06-01T12:00:00"[^{]*\}\]http.*\/EXP15\/Consumption\?/,
  );
  const [inland, fees, scenario] = blocksOf('open-data.md', 'yaml');
  const cwd = folder(t, { 'inland.yaml': inland, 'fees.yaml': fees, 'scenario.yaml': scenario });
  t.equal((await warmCli(['check', 'inland.yaml', 'fees.yaml', 'scenario.yaml'], { cwd })).code, 0);
  const own = await start(t, {
    market: [`${cwd}/inland.yaml`, `${cwd}/fees.yaml`],
    scenario: `${cwd}/scenario.yaml`,
  });
  t.equal((await get(own, '/EXP18/LoadProfile', { ...DAY, mba: CODES.SE2 })).body.length, 96);
  matches(t, (await get(own, '/EXP05/Fees')).body, [
    { volumeFee: 1.2 },
    { volumeFee: 1.5, peakLoadFee: null },
  ]);
  t.equal((await get(own, '/EXP14/Prices', DAY)).status, 503);
});

t.test('a GET by hand gives the start of a long answer, and counts all of it', async (t) => {
  const { start: from, end } = during('2025-01-01T00:00Z/2025-10-01T00:00Z');
  const path = `/opendata/EXP14/Prices?start=${from}&end=${end}&mba=${CODES.FI}`;
  const { body } = await control(mock, 'POST', '/requests/get', { path });
  const whole = await (await fetch(body.url)).text();
  t.strictSame([body.outcome, body.truncated, whole.startsWith(body.response)], ['OK', true, true]);
  t.equal((await control(mock, 'GET', `/journal/${body.entry}`)).body.response.bytes, whole.length);
  t.equal((await control(mock, 'POST', '/requests/get', { path: '/__mock/market' })).status, 400);
});
