import t from 'tap';
import { matches } from '../support/match.js';
import { NOW, YESTERDAY, control, folder, start } from '../support/mock.js';
import { warmCli } from '../support/warm-cli.js';
import { CODES, during, fetchJson, get, rowsOf } from './client.js';

const mock = await start(t);
const sandbox = (scenario) => mock.sandbox({ clock: { now: NOW, frozen: true }, ...scenario });
const HOUR = { ...during('2025-11-09T10:00Z/2025-11-09T11:00Z'), mba: CODES.SE3 };
const PRICES = '/EXP14/Prices';
const times = (rows, key = 'timestamp') => rows.map((row) => row[key].slice(11, 16)).join(' ');

t.test("public clients' forms of request are taken with no finding", async (t) => {
  const box = await sandbox();
  const day = 'start=2025-11-08T23%3A00%3A00.000Z&end=2025-11-09T23%3A00%3A00.000Z';
  const every = Object.values(CODES).map((code) => `&mba=${code}`);
  for (const [target, length] of [
    // nordic-balancing asks for all areas at once.
    [`/EXP14/Prices?${day}${every.join('')}`, 12 * 96],
    // esett-api asks for one at a time, and may name a grid area.
    [`/EXP15/Consumption?${day}&mba=${CODES.SE3}`, 96],
    [`/EXP16/Volumes?${day}&mba=${CODES.DK1}`, 96],
    [`/EXP18/LoadProfile?${day}&mba=${CODES.NO2}&mga=50Y-MOCK-NO-S--6`, 96],
    // Electricity Maps asks for the three days up to this very millisecond. 14 + 48 hours of them are published.
    [
      `/EXP16/Aggregate?start=2025-11-07T09%3A12%3A31.407Z&end=2025-11-10T09%3A12%3A31.407Z&resolution=hour&mba=${CODES.SE4}`,
      62,
    ],
  ])
    matches(t, await fetchJson(box.openDataUrl + target), { status: 200, body: { length } }, target);
  const { entries } = await box.journal();
  t.strictSame(
    entries.flatMap(({ findings }) => findings.filter(({ advice }) => !advice)),
    [],
  );
});

t.test(
  'local times repeat in the autumn and skip in the spring, in Finland too, but not in EXP18',
  async (t) => {
    const hourly = (path, interval) => rowsOf(mock, path, 'FI', interval, { resolution: 'hour' });
    const AUTUMN = '2025-10-25T23:00Z/2025-10-26T03:00Z';
    t.equal(times(await hourly('/EXP14/Aggregate', AUTUMN)), '01:00 02:00 02:00 03:00');
    t.equal(times(await hourly('/EXP14/Aggregate', '2025-03-30T00:00Z/2025-03-30T02:00Z')), '01:00 03:00');
    t.equal(times(await hourly('/EXP18/Aggregate', AUTUMN)), '00:00 01:00 02:00 03:00');
  },
);

t.test('rows are hours until May 2023, and only whole periods are given', async (t) => {
  const starts = async (interval) => times(await rowsOf(mock, PRICES, 'NO1', interval), 'timestampUTC');
  t.equal(await starts('2023-05-21T20:00Z/2023-05-21T22:30Z'), '20:00 21:00 22:00 22:15');
  t.equal(await starts('2023-05-21T18:15Z/2023-05-21T20:45Z'), '19:00');
  t.equal(await starts('2025-06-01T10:00:00.001Z/2025-06-01T10:59Z'), '10:15 10:30');
  const months = await rowsOf(mock, '/EXP18/Aggregate', 'FI', '2025-01-01T00:00Z/2025-02-01T00:00Z');
  matches(t, months, [
    { timestamp: '2025-01-01T00:00:00', mgaCode: null },
    { timestamp: '2025-02-01T00:00:00' },
  ]);
});

t.test('a price that is not published is null, but zero in Denmark, until the clock moves', async (t) => {
  const TODAY = '2025-11-10T06:00Z/2025-11-10T06:15Z';
  const box = await sandbox({
    data: [{ dataFlow: 'REP', filter: { BusinessType: 'A62' }, period: TODAY, value: 41.5 }],
  });
  const rows = async () => (await get(box, PRICES, { ...during(TODAY), mba: [CODES.DK1, CODES.FI] })).body;
  const all = (value) => ({
    imblSalesPrice: value,
    imblPurchasePrice: value,
    upRegPrice: value,
    downRegPrice: value,
  });
  matches(t, await rows(), [
    { mba: 'DK1', ...all(0), imblSpotDifferencePrice: -41.5 },
    { mba: 'FI', ...all(null), mainDirRegPowerPerMBA: null, imblSpotDifferencePrice: null },
  ]);
  await box.clock.advance('P1D');
  for (const row of await rows()) t.ok(row.upRegPrice >= 41.5, row.mba);
});

t.test('no data is 204, with the reason beside it', async (t) => {
  for (const [path, changes, explanation] of [
    [
      PRICES,
      during('2026-01-01T00:00Z/9999-01-01T00:00Z'),
      /clock is at 2025-11-10T09:00:00Z.* to 2025-11-11T23:00:00Z/,
    ],
    [PRICES, during('1970-01-01T00:00Z/2021-01-01T00:00Z'), /EXP08 has the time before/],
    ['/EXP09/ImbalancePowerVolume', {}, /EXP13 has the time since/],
    [PRICES, { end: HOUR.start }, /No whole period/],
    [PRICES, { mba: 'se3' }, /Ask for SE3 as 10Y1001A1001A46L/],
    [PRICES, { mba: `${CODES.SE3},${CODES.SE4}` }, /Repeat the parameter/],
    ['/EXP15/Consumption', { mba: CODES.NO5 }, /market has no consumption values in NO5/],
    ['/EXP17/ReconciliationPrices', { mba: CODES.FI }, /Only Swedish areas/],
    ['/EXP18/LoadProfile', { mba: CODES.FI, mga: 'ALV' }, /No grid area of that mba has the code "ALV"/],
  ]) {
    const answer = await get(mock, path, { ...HOUR, ...changes });
    matches(t, answer, { status: 204, text: '', explanation });
    t.equal(answer.headers.get('content-length'), null);
  }
});

t.test('what the description rules out is 400', async (t) => {
  for (const [changes, explanation] of [
    [{ mba: undefined }, /mba is missing/],
    [
      { start: '2025-11-09T10:00:00Z' },
      /start is "2025-11-09T10:00:00Z", and must be a time with milliseconds/,
    ],
    [{ start: '2025-02-30T10:00:00.000Z' }, /start is "2025-02-30/],
    [{ end: '2025-11-09T12:00:00.000 01' }, /write it as %2B/],
    [{ end: '2025-11-09T09:00:00.000Z' }, /before start/],
    [{ resolution: 'quarter' }, /must be hour, day, week, month or year/],
  ])
    matches(t, await get(mock, '/EXP14/Aggregate', { ...HOUR, ...changes }), {
      status: 400,
      text: '',
      explanation,
    });
  matches(t, (await get(mock, '/EXP08/Prices', { start: HOUR.start })).body, {
    status: 400,
    violations: [{ field: 'end' }, { field: 'mba' }],
  });
  matches(t, await get(mock, '/EXP14/Price'), { status: 404, explanation: /Did you mean \/EXP14\/Prices/ });
  t.equal((await fetch(mock.openDataUrl + PRICES, { method: 'POST', body: '{}' })).status, 405);
});

t.test('a request past a limit is refused', async (t) => {
  const all = { ...during('2023-12-31T23:00Z/2025-06-30T23:00Z'), mba: Object.values(CODES) };
  // 547 days, 96 quarters and 12 areas.
  matches(t, await get(mock, PRICES, all), { status: 400, explanation: /630,144 rows.*at most 500,000/ });
  const later = await sandbox({ clock: { now: '2040-01-01T00:00:00Z' } });
  matches(
    t,
    await get(later, '/EXP14/Aggregate', { ...all, end: '2040-01-01T00:00:00.000Z', resolution: 'year' }),
    {
      status: 400,
      explanation: /at most 5,000,000/,
    },
  );
});

t.test('what is unknown gets the same rows and a finding, and --strict refuses it', async (t) => {
  const strict = await start(t, { strict: true });
  const asked = { ...HOUR, mba: CODES.FI, resolution: 'hour' };
  const { text } = await get(mock, '/EXP14/Aggregate', { ...asked, start: '2025-11-09T11:00:00.000+01' });
  for (const [changes, findings, path = '/EXP14/Aggregate'] of [
    [{ mba: '10YFI-1--------U' }, /spells the code of FI as 10YFI_1________U/],
    [{ mba: [CODES.FI, 'EE'] }, /No market balance area has the code "EE"/],
    [{ start: '2025-11-09T12:00:00.000+02:00' }, /has a colon/],
    [{ resolution: 'HOUR' }, /Write resolution as hour/],
    [{ resolution: ['hour', 'day'] }, /more than once/],
    [{ strat: 'x' }, /Did you mean "start"/],
    [{}, /spelled \/EXP14\/Aggregate/, '/exp14/aggregate/'],
  ]) {
    matches(t, await get(mock, path, { ...asked, ...changes }), { text, findings });
    matches(t, await get(strict, path, { ...asked, ...changes }), { status: 400, explanation: findings });
  }
});

t.test('rules, expectations and the journal go by the data set, the parameters and the period', async (t) => {
  const when = {
    service: 'opendata',
    dataFlow: 'EXP14',
    attributes: { mba: 'FI', route: 'Prices' },
    period: '2025-11-09',
  };
  const box = await sandbox({
    rules: [{ when, times: 1, respond: { http: 503 } }],
    expect: [{ when: { ...when, outcome: 'OK' }, count: 1 }],
  });
  const statuses = [];
  for (const [path, changes] of [
    [PRICES, { mba: CODES.SE3 }],
    ['/EXP14/Aggregate', {}],
    [PRICES, during('2025-11-01T10:00Z/2025-11-01T11:00Z')],
    [PRICES, {}],
    [PRICES, { key: 'secret' }],
  ])
    statuses.push((await get(box, path, { ...HOUR, mba: CODES.FI, ...changes })).status);
  t.strictSame(statuses, [200, 200, 200, 503, 200]);
  matches(t, await box.verify(), { passed: true });
  const { body: entry } = await control(box, 'GET', '/journal/5');
  matches(t, entry, {
    service: 'opendata',
    dataFlow: 'EXP14',
    method: 'GET',
    url: /\/sandboxes\/[^/]+\/opendata\/EXP14\/Prices\?start=.*&key=\*+$/,
    response: { body: /^\[\{"timestamp":"2025-11-09T11:00:00"/ },
  });
  matches(t, (await control(box, 'POST', '/journal/5/resend', {})).body, { outcome: 'OK' });
});

t.test('each data set has an example that has rows, and `check` judges a saved URL', async (t) => {
  const box = await sandbox();
  for (const number of '01 03 04 05 06 08 09 13 14 15 16 17 18'.split(' '))
    matches(t, await fetchJson(await box.example(`EXP${number}`)), { status: 200, findings: null }, number);
  const { start: from, end } = during(YESTERDAY);
  const cwd = folder(t, {
    'good.txt': `\uFEFFhttps://example.org/EXP14/Prices?start=${from}&end=${end}&mba=${CODES.FI}\r\n`,
    'bad.txt': `GET /opendata/EXP14/Prices?start=${from}&mba=${CODES.FI} HTTP/1.1`,
  });
  const { stdout } = await warmCli(['check', '--now', NOW, 'good.txt', 'bad.txt'], { cwd });
  t.match(stdout, /^good.txt: ok \(opendata EXP14.*\nbad.txt: HTTP 400: The parameter end is missing/);
});

t.test("the description has the sandbox's address, and every route in it answers", async (t) => {
  const box = await sandbox();
  const { body } = await get(box, '/openapi', { format: 'json' });
  t.strictSame([body.servers, Object.keys(body.paths).length], [[{ url: box.openDataUrl }], 31]);
  for (const [path, operation] of Object.entries(body.paths))
    t.equal(
      (await get(box, path)).status,
      operation.get.parameters?.some((it) => it.required) ? 400 : 200,
      path,
    );
});
