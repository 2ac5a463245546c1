import { startMock } from 'esett-mock';
import t from 'tap';
import { containing, matches } from '../support/match.js';
import { cli, folder, start } from '../support/mock.js';
import { warmCli } from '../support/warm-cli.js';

const cwd = folder(t, { 'plain.txt': 'words', 'bad.yaml': 'rules:\n  - respond: { fault: TechnicalIsue }' });

function refuses(args, pattern, env, run = warmCli) {
  t.test(`${JSON.stringify(env) ?? ''} ${args.join(' ')}`.trim(), async (t) => {
    // If it were not refused, it would serve until the time-out.
    const { code, stdout, stderr } = await run(args, {
      cwd,
      env: { ESETT_MOCK_PORT: '0', ...env },
      timeout: 60_000,
    });
    t.strictSame([code, stdout], [1, '']);
    t.match(stderr, /^.+\n$/, 'one line');
    matches(t, stderr, containing(pattern));
  });
}

// These two get a process of their own, which has to end although the server was half started.
const { port } = new URL((await start(t)).url);
refuses(
  ['--port', port],
  `Port ${port} is in use on 127.0.0.1. Stop what uses it, or choose another with --port.`,
  undefined,
  cli,
);
refuses(['exec', '--port', port, '--', 'true'], `Port ${port} is in use`, undefined, cli);

refuses(['--prot', '1'], /unknown option '--prot'.*Did you mean --port/);
refuses(['serv'], /unknown command 'serv'.*Did you mean serve/);
refuses(['exec'], /missing required argument 'command'/);
refuses(['--port', '65536'], '--port: must be a whole number from 0 to 65535, not "65536"');
refuses(['--port', '80x'], /^--port: .*"80x"/);
refuses(['--seed', '1.5'], /^--seed: .*"1\.5"/);
refuses(['--now', '2025-11-10T09:00'], /^--now: must be a time with its zone/);
refuses(['--host', 'localhost:8480'], /^--host: must be an IP address or a host name/);
refuses(['--public-url', 'esett.test'], /^--public-url: must be a URL/);
refuses(['--sandbox-idle', '30'], /^--sandbox-idle: must be a duration/);
refuses(['--token', 'two words'], /^--token: must be .* without spaces\n/);
refuses(['--tls-cert', 'plain.txt'], '--tls-cert and --tls-key go together');
refuses(['exec', '--junit', '', '--', 'true'], /^--junit: needs a value/);
refuses(['--scenario', ''], /^--scenario: must be a file/);
refuses(['example', '--format', 'json'], /envelope, document/);
refuses(['example', 'IMM'], /Did you mean "?.?IM/);
refuses(['example', 'IM', '--user', 'nobody'], /no user "nobody"/);

refuses([], /^ESETT_MOCK_SEED: must be a whole number/, { ESETT_MOCK_SEED: 'one' });
refuses([], 'ESETT_MOCK_STRICT: must be true or false, not "maybe"', { ESETT_MOCK_STRICT: 'maybe' });
refuses(['example', 'IM'], /^ESETT_MOCK_FORMAT: must be envelope or document/, { ESETT_MOCK_FORMAT: 'json' });

refuses(['--scenario', 'rate-limt'], /Did you mean "rate-limit"/);
refuses(['--scenario', 'none.yaml'], 'none.yaml: cannot be read: there is no such file');
refuses(['--scenario', 'bad.yaml'], /^bad\.yaml:2: .*"TechnicalIssue"/);
refuses(['--market', '.'], '.: holds no CSV files');
refuses(['--db', 'plain.txt'], /^plain\.txt: cannot be used as the database/);
refuses(['--schemas', 'none'], /^none: cannot be read/);
refuses(['--tls', '--state-dir', 'plain.txt'], /cannot be written.*--state-dir/);

t.test('the library names an option as code does', async (t) => {
  await t.rejects(startMock({ maxSandbox: 1 }), {
    name: 'InputError',
    message: /Did you mean "maxSandboxes"/,
  });
  await t.rejects(startMock({ port: '0' }), { name: 'InputError', message: /^port: must be a whole number/ });
  await t.rejects(startMock('rate-limit'), { name: 'InputError', message: /must be an object/ });
});
