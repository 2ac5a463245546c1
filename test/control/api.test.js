import Ajv from 'ajv/dist/2020.js';
import { startMock } from 'esett-mock';
import t from 'tap';
import { example, getData, post, requestOf, upload, uploadEnvelope } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { NOW, ROOT, YESTERDAY, control, run, start } from '../support/mock.js';
import { biti, repeat } from '../support/reports.js';

const BIT = { DataFlow: 'BIT', TimeInterval: YESTERDAY, TimeResolution: 'PT1H' };

t.test('the clock is read, set, frozen and advanced', async (t) => {
  const mock = await start(t);
  const put = async (change) => (await control(mock, 'PUT', '/clock', change)).body;
  t.strictSame((await control(mock, 'GET', '/clock')).body, { now: NOW, frozen: true });
  t.strictSame(await put({ advance: 'P2D' }), { now: '2025-11-12T09:00:00Z', frozen: true });
  t.strictSame(await put({ now: '2024-01-31T12:00:00+02:00' }), {
    now: '2024-01-31T10:00:00Z',
    frozen: true,
  });
  t.strictSame(await put('advance: P1M'), {
    now: '2024-02-29T10:00:00Z',
    frozen: true,
    skipped: [
      { results: 'final', firstDay: '2024-01-18', lastDay: '2024-02-01' },
      { results: 'intermediate', firstDay: '2024-01-30', lastDay: '2024-02-15' },
    ],
  });
  matches(t, await put({ frozen: false }), { now: /^2024-02-29T10:0/, frozen: false });
});

t.test('a mistake names its field, and changes nothing', async (t) => {
  const mock = await start(t, { scenario: 'bad-request' });
  const cases = [
    ['PUT', '/clock', { advance: 'two days' }, 'advance'],
    ['PUT', '/clock', { advance: '-P1D' }, 'advance'],
    ['PUT', '/clock', { advance: 'P9999Y' }, 'advance'],
    ['PUT', '/clock', { now: NOW, advance: 'P1D' }, 'advance'],
    ['PUT', '/clock', { frozn: true }, 'frozn'],
    [
      'PUT',
      '/scenario',
      { clock: { now: '2020-01-01T00:00Z' }, rules: [{ respond: { fault: 'X' } }] },
      'rules[0].respond.fault',
    ],
    [
      'PUT',
      '/scenario',
      { clock: { now: '2020-01-01T00:00Z' }, market: { parties: { brp1: { code: null } } } },
      'market.parties.brp1',
    ],
    ['GET', '/journal?servce=infs', undefined, 'servce'],
    ['GET', '/journal?limit=few', undefined, 'limit'],
    ['GET', '/mailbox/brp1?wait=1h', undefined, 'wait'],
  ];
  for (const [method, path, body, field] of cases)
    matches(t, await control(mock, method, path, body), {
      status: 400,
      body: { error: containing(field), problems: [{ field }] },
    });
  matches(t, await control(mock, 'PUT', '/scenario', '"/etc/hostname"'), {
    status: 400,
    body: { error: /scenario that ships/ },
  });
  matches(t, await control(mock, 'GET', '/mailbox/brp'), {
    status: 404,
    body: { error: /Did you mean "brp1"/ },
  });
  matches(t, await control(mock, 'GET', '/jornal'), {
    status: 404,
    body: { error: /Did you mean \/__mock\/journal/ },
  });
  matches(t, await control(mock, 'POST', '/clock'), { status: 405, body: { error: /GET or PUT/ } });
  t.equal((await mock.clock.get()).now, NOW);
  t.equal((await getData(mock, 'brp1', BIT)).fault, 'BadRequest');
  await control(mock, 'PUT', '/scenario', 'no-data-found');
  t.equal((await getData(mock, 'brp1', BIT)).fault, 'NoDataFound');
  await control(mock, 'PUT', '/scenario', '');
  t.equal((await getData(mock, 'brp1', BIT)).status, 200);
});

t.test('the journal records each exchange, and filters', async (t) => {
  const mock = await start(t);
  const { text } = await getData(mock, 'brp1', BIT);
  await getData(mock, 're1', { ...BIT, DataFlow: 'IM' });
  const { messageId } = await upload(mock, 'brp1', biti({ header: { ProcessType: 'Z05' } }));
  const ids = async (query) =>
    (await control(mock, 'GET', `/journal?${query}`)).body.entries.map(({ id }) => id);
  matches(t, (await mock.journal()).entries, [
    {
      time: NOW,
      service: 'infs',
      dataFlow: 'BIT',
      user: 'brp1',
      sender: 'brp1',
      role: 'A08',
      period: YESTERDAY,
      outcome: 'OK',
      status: 200,
    },
    { outcome: 'InsufficientPrivileges', explanation: /not open to the role/ },
    {
      messageId,
      outcome: 'MESSAGE_RECEIVED',
      acknowledgement: 'accepted',
      findings: [{ code: 'retired-code', line: 6 }],
    },
  ]);
  t.strictSame(
    await Promise.all(
      [
        'service=infs',
        'user=re1',
        'failed=true',
        'findings=true',
        'after=1',
        'limit=1',
        `messageId=${messageId}`,
      ].map(ids),
    ),
    [[1, 2], [2], [2], [3], [2, 3], [3], [3]],
  );
  t.equal((await control(mock, 'GET', '/journal/1')).body.response.body, text);
});

t.test('the journal is capped in bytes', async (t) => {
  const mock = await start(t, { scenario: { limits: { journalBytes: 100_000 } } });
  for (let count = 0; count < 20; count++) await getData(mock, 'brp1', BIT);
  const { entries, dropped } = await mock.journal({ bodies: true });
  t.equal(entries.length + dropped, 20);
  t.ok(
    dropped > 0 &&
      entries.reduce((sum, { request, response }) => sum + request.body.length + response.body.length, 0) <=
        100_000,
  );
});

t.test('no password reaches the journal or the log, however it is sent', async (t) => {
  const log = [];
  const mock = await start(t, {
    log: (line) => log.push(line),
    market: { extends: 'default', users: { brp1: { password: 'Hunter2!secret' } } },
  });
  const good = await requestOf(mock, 'brp1', BIT, { password: 'Hunter2!secret' });
  const forms = [
    'Hunter2!secret',
    '<![CDATA[</wsse:Password>Hunter2!secret]]>',
    'a&Hunter2;b',
    'a<Hunter2',
    'a<Hunter2>secret',
    '\nHunter2!\nsecret\n',
    'a</Hunter2>',
    '\n\n\n\n&Hunter2;',
    'x<!--a-->Hunter2',
  ];
  for (const form of forms) {
    const request = good.replace('Hunter2!secret', form);
    for (const url of [mock.infsUrl, mock.msgsUrl]) await post(url, request);
  }
  const others = [
    good.slice(0, good.indexOf('secret') + 6),
    Buffer.from(`\uFEFF${good}`, 'utf16le'),
    good.replaceAll('wsse:Password', 'Password'),
    good.replace('#PasswordText">', '#PasswordText"'),
    uploadEnvelope('brp1', good, 'Hunter2!secret'),
  ];
  for (const body of others) for (const url of [mock.infsUrl, mock.msgsUrl]) await post(url, body);
  await post(mock.infsUrl, good, { 'content-type': 'text/plain' });
  const { entries } = await mock.journal({ bodies: true });
  t.equal(entries.length, 2 * (forms.length + others.length) + 1);
  matches(t, entries[0], { outcome: 'OK', request: { body: />\*+<\/wsse:Password>[^]*GetData/ } });
  for (const entry of entries) t.notMatch(JSON.stringify(entry), /Hunter2/);
  t.notMatch(log.join('\n'), /Hunter2/);
});

t.test("a user's text stays on its line in the log", async (t) => {
  const log = [];
  const mock = await start(t, { log: (line) => log.push(line) });
  await getData(mock, 'brp1', BIT, { user: 'x\n#9 infs IM brp1: OK\u009b31m' });
  t.equal(log.join('\n').split('\n').length, 2);
  t.notMatch(log[0], /\u009b/);
});

t.test('the OpenAPI document describes what the routes give', async (t) => {
  const mock = await start(t, {
    scenario: { expect: [{ when: { dataFlow: 'IM' } }], rules: [{ times: 1, respond: { http: 503 } }] },
  });
  for (const flow of repeat(2, 'BIT')) await post(mock.infsUrl, await example(mock, flow));
  await upload(mock, 'brp1', biti());
  const { body: api } = await control(mock, 'GET', '/openapi.json');
  matches(t, api, {
    openapi: '3.1.0',
    servers: [{ url: mock.url }],
    paths: { '/__mock/scenario': { put: { requestBody: {} } }, '/__mock/sandboxes/{id}': { delete: {} } },
  });
  const ajv = new Ajv({ strict: false });
  for (const path of [
    '/health',
    '/parties',
    '/scenario',
    '/clock',
    '/journal',
    '/journal/{id}',
    '/verify',
    '/mailbox/{party}',
    '/sandboxes',
  ]) {
    const { body } = await control(mock, 'GET', path.replace('{id}', 2).replace('{party}', 'brp1'));
    const { schema } = api.paths[`/__mock${path}`].get.responses[200].content['application/json'];
    t.ok(ajv.validate(schema, body), `${path} ${ajv.errorsText()}`);
  }
});

t.test('the library checks its options, and leaves no handle open', async (t) => {
  await t.rejects(startMock({ senario: 'x' }), /senario: is not an option\. Did you mean "scenario"/);
  await t.rejects(startMock({ seed: -1 }), /seed: must be a whole number/);
  const program = `
    import { startMock } from 'esett-mock';
    const mock = await startMock({ market: { extends: 'default', parties: { brp1: { channels: { webservice: { outgoing: { url: process.argv[1], username: 'a', password: 'b' } } } } } } });
    const box = await mock.sandbox('firewall-timeout');
    const post = async (url, body) => fetch(url, { method: 'POST', body, headers: { 'content-type': 'application/soap+xml' } });
    await (await post(mock.msgsUrl, (await mock.example('BITI')).replace(']]>', '<!--' + 'x'.repeat(100000) + '-->]]>'))).text();
    const pending = [post(box.infsUrl, await box.example('IM')), mock.mailbox('re1', { wait: '5m' })].map((it) => it.catch(() => {}));
    while ((await box.journal()).entries.length === 0) await new Promise(setImmediate);
    await mock.close();
    await Promise.all(pending);
    console.log('closed');`;
  // Deliveries go to a mock that never answers. The program ends only if nothing is left open.
  const silent = await start(t, { scenario: 'firewall-timeout' });
  matches(
    t,
    await run(process.execPath, ['--input-type=module', '-e', program, silent.msgsUrl], { cwd: ROOT }),
    { code: 0, stdout: 'closed\n', stderr: /^$/ },
  );
});
