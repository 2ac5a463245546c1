import { join } from 'node:path';
import t from 'tap';
import { startMock } from 'esett-mock';
import { blocksOf } from '../support/docs.js';
import { lacks, matches } from '../support/match.js';
import { cli, control, folder, start } from '../support/mock.js';
import { warmCli } from '../support/warm-cli.js';

const HIDDEN = 'rules:\n  - respond: { delay: 1s }\n  - respond: { fault: TechnicalIssue }\n';
const ROUNDED = "extends: default\nparties:\n  brp2:\n    code: '6,43008E+12'\n";
const cwd = folder(t, {
  'outage.yaml': blocksOf('warnings.md', 'yaml')[0],
  'hidden.yaml': HIDDEN,
  'rounded.yaml': ROUNDED,
  'empty.yaml': '',
});

t.test('check prints what the docs show, and passes even with --strict', async (t) => {
  matches(t, await warmCli(['check', '--strict', 'outage.yaml'], { cwd }), {
    code: 0,
    stdout: blocksOf('warnings.md', 'text')[0],
  });
});

t.test("check tells of its flags' files once, and of unknown variables without their values", async (t) => {
  const env = {
    ESETT_MOCK_TOKN: 'secret-value',
    ESETT_MOCK_GATES: 'false',
    ESETT_MOCK_JUNIT: 'out.xml',
    ESETT_MOCK_URL: 'http://127.0.0.1:1',
    ESETT_MOCK_CA_FILE: 'ca.pem',
    ESETT_MOCK_SERVICE_HOST: '10.0.0.1',
    ESETT_MOCK_SERVICE_PORT_HTTP: '8480',
    ESETT_MOCK_PORT_8480_TCP_ADDR: '10.0.0.1',
    ESETT_MOCK_TEST_PORT: 'tcp://10.0.0.2:8480',
    ESETT_MOCK_NAME: '/tests/esett-mock',
    ESETT_MOCK_ENV_NODE_VERSION: '22',
  };
  const flags = ['--market', 'rounded.yaml', '--scenario', 'hidden.yaml'];
  const { code, stdout } = await warmCli(['check', ...flags, 'empty.yaml', 'rounded.yaml'], { cwd, env });
  t.equal(code, 0);
  lacks(t, stdout, 'secret-value');
  matches(t, stdout.trim().split('\n'), [
    /^warning: ESETT_MOCK_TOKN: .*Did you mean ESETT_MOCK_TOKEN\?$/,
    /^warning: ESETT_MOCK_GATES: .*Did you mean ESETT_MOCK_NO_GATES\?$/,
    /^rounded\.yaml:4: warning: parties\.brp2\.code: /,
    /^hidden\.yaml:3: warning: rules\[1\]: .*rules\[0\] \(line 2\)/,
    'empty.yaml: ok (scenario)',
    'rounded.yaml: ok (market)',
  ]);
});

t.test('the log, the control API and the library follow what is in force', async (t) => {
  const log = [];
  const mock = await start(t, { market: join(cwd, 'rounded.yaml'), log: (line) => log.push(line) });
  const rounded = { code: 'spreadsheet-code', subject: 'market', file: /rounded\.yaml$/, line: 4 };
  const hidden = { code: 'hidden-rule', subject: 'scenario', line: 3, field: 'rules[1]' };
  const inForce = async (at) => (await control(at, 'GET', '/warnings')).body.warnings;
  matches(t, log.splice(0), [/rounded\.yaml:4: warning: /]);

  const { body: sandbox } = await control(mock, 'POST', '/sandboxes', HIDDEN);
  matches(t, sandbox.warnings, [hidden]);
  matches(t, await inForce(sandbox), [rounded, hidden]);
  await control(sandbox, 'POST', '/reset');
  matches(
    t,
    log.splice(0),
    [new RegExp(`^\\[${sandbox.id}\\] line 3: warning: rules`)],
    'and not again at a reset',
  );

  matches(t, (await control(mock, 'PUT', '/scenario', HIDDEN)).body.warnings, [hidden]);
  await control(mock, 'PATCH', '/market', { parties: { brp3: { code: '613' } } });
  matches(t, await mock.warnings(), [rounded, hidden, { code: 'invalid-code', field: 'parties.brp3.code' }]);
  matches(t, log.splice(0), [/^line 3: warning: rules/, /warning: parties\.brp3\.code/]);
  t.equal((await mock.verify()).passed, true);

  await control(mock, 'PATCH', '/market', {
    parties: { brp2: { code: '6430000000009' }, brp3: { code: '61300' } },
  });
  t.equal((await control(mock, 'PUT', '/scenario', '')).body.warnings, undefined);
  t.strictSame(await inForce(mock), [], 'what is mended is gone');
});

t.test('a market given as a scenario, or the reverse, is called so', async (t) => {
  const [isMarket, isScenario] = [
    /this is a market, and a scenario is wanted/,
    /this is a scenario, and a market is wanted/,
  ];
  const mock = await start(t);
  for (const [method, path, body, error] of [
    ['PUT', '/scenario', ROUNDED, isMarket],
    ['POST', '/sandboxes', ROUNDED, isMarket],
    ['POST', '/scenario/rules', ROUNDED, isMarket],
    ['PATCH', '/market', `description: x\n${HIDDEN}`, isScenario],
    ['PATCH', '/market', ROUNDED, /extends: belongs in a market file/],
    ['PUT', '/scenario', `${HIDDEN}users: {}`, /users: is a key of a market.*"market"/],
    [
      'PUT',
      '/scenario',
      'market: { rules: [], users: {} }',
      /market\.rules: belongs at the top of a scenario/,
    ],
  ])
    matches(t, await control(mock, method, path, body), { status: 400, body: { error } });
  await t.rejects(mock.use({ parties: {} }), isMarket);
  await t.rejects(startMock({ market: { expect: [] } }), isScenario);
  await t.rejects(startMock({ market: 'rate-limit' }), /a scenario that ships/);
  for (const [flag, file, message] of [
    ['--scenario', 'rounded.yaml', isMarket],
    ['--market', 'hidden.yaml', isScenario],
  ]) {
    const { code, stderr } = await warmCli(['example', 'IM', flag, file], { cwd });
    matches(t, [code, stderr.trim().split('\n')], [1, [message]]);
  }
});

t.test('exec says when its scenario reached no request', async (t) => {
  const script = `const made = await fetch(process.env.ESETT_MOCK_URL + '/__mock/sandboxes', { method: 'POST' });
    await fetch((await made.json()).url + '/opendata/EXP14/MBAOptions');`;
  const stderrOf = async (...flags) =>
    (await cli(['exec', ...flags, '--', process.execPath, '--input-type=module', '-e', script])).stderr;
  t.match(await stderrOf('--scenario', 'real-life'), /every request went to a sandbox/);
  lacks(t, await stderrOf(), 'warning');
});
