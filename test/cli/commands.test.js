import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { example, parse, post } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { NOW, ROOT, control, folder, serve, start } from '../support/mock.js';
import { warmCli } from '../support/warm-cli.js';

t.test('example prints what the server takes', async (t) => {
  const mock = await start(t, { strict: true });
  const printed = async (...args) => (await warmCli(['example', ...args, '--now', NOW])).stdout;
  t.equal((await post(mock.infsUrl, await printed('IM', '--user', 'brp2'))).status, 200);
  t.equal((await post(mock.msgsUrl, await printed('BITI'))).resultCode, 'MESSAGE_RECEIVED');
  matches(t, (await mock.journal()).entries, [{ user: 'brp2' }, { acknowledgement: 'accepted' }]);
  t.equal(parse(await printed('BITI', '--format', 'document')).root, 'ScheduleDocument');
  t.match(await printed(), /^infs +IM +Imbalance\n[^]*^msgs +BITI +Bilateral trade upload$/m);
  for (const [flags, base] of [
    [[], 'http://127.0.0.1:8480'],
    [['--tls', '--host', '::1', '--port', '9000'], 'https://[::1]:9000'],
    [['--public-url', 'https://esett.test/mock/'], 'https://esett.test/mock'],
  ]) {
    t.equal(parse(await printed('IM', ...flags)).Header.To, `${base}/INFS/InformationService.svc`);
  }
});

t.test('scenarios lists each file that ships, with a description', async (t) => {
  const { stdout } = await warmCli(['scenarios']);
  const listed = stdout
    .trimEnd()
    .split('\n')
    .map((line) => `${/^(\S+) {2,}\S/.exec(line)?.[1]}.yaml`);
  t.strictSame(
    listed.sort(),
    readdirSync(join(ROOT, 'scenarios'))
      .filter((name) => name.endsWith('.yaml'))
      .sort(),
  );
});

t.test('variables act as their flags', async (t) => {
  const cwd = folder(t, {
    'a.yaml': 'rules: [{ times: 1, respond: { http: 502 } }]',
    'b.yaml': 'rules: [{ times: 1, respond: { http: 504 } }]',
  });
  const env = {
    ESETT_MOCK_SCENARIO: 'a.yaml, b.yaml,',
    ESETT_MOCK_NOW: NOW,
    ESETT_MOCK_MAX_SANDBOXES: '0',
    ESETT_MOCK_STRICT: 'TRUE',
    ESETT_MOCK_TLS: 'false',
    ESETT_MOCK_MARKET: '',
  };
  const mock = await serve(t, [], { cwd, env });
  const request = await example(mock, 'IM');
  const statuses = [];
  for (let i = 0; i < 3; i++) statuses.push((await post(mock.infsUrl, request)).status);
  t.strictSame(statuses, [502, 504, 200]);
  t.match((await control(mock, 'GET', '/clock')).body.now, /^2025-11-10/);
  t.equal((await control(mock, 'POST', '/sandboxes')).status, 429);
  matches(t, (await control(mock, 'GET', '/verify')).body.checks, [{ name: /--strict/ }]);
});

t.test('ESETT_MOCK_NO_GATES lifts the gates when it is true', async (t) => {
  const upload = await example(await start(t), 'BITI');
  for (const [value, acknowledgement] of [
    ['1', 'accepted'],
    ['0', 'rejected'],
  ]) {
    const mock = await serve(t, ['--now', '2026-03-01T09:00:00Z'], { env: { ESETT_MOCK_NO_GATES: value } });
    await post(mock.msgsUrl, upload);
    matches(t, (await control(mock, 'GET', '/journal')).body.entries, [{ acknowledgement }], value);
  }
});

t.test('a flag wins over its variable, and a service link is no port', async (t) => {
  const env = { ESETT_MOCK_USER: 'brp1', ESETT_MOCK_PORT: 'tcp://127.0.0.1:9000' };
  const { Header } = parse((await warmCli(['example', 'IM', '--user', 'brp2'], { env })).stdout);
  t.equal(Header.Security.UsernameToken.Username, 'brp2');
  matches(t, Header.To, containing('http://127.0.0.1:8480/'));
});
