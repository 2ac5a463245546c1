import { once } from 'node:events';
import { connect } from 'node:net';
import t from 'tap';
import { example, post } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { BIN, NOW, ROOT, control, folder, launch, run, serve } from '../support/mock.js';
import { project } from '../support/project.js';

const noSignals = process.platform === 'win32' && 'Windows has no signals';

t.test('the banner has the endpoints and the logins, and the log a line for each request', async (t) => {
  const cwd = folder(t, {
    'market.yaml': "extends: default\nusers:\n  acme: { password: 'S3cret!pw', parties: [brp1] }",
  });
  const mock = await serve(t, ['--market', 'market.yaml', '--scenario', 'no-data-found'], { cwd });
  await post(mock.infsUrl, await example(mock, 'IM', '?user=acme'));
  await mock.printed(/^#1 infs IM acme: NoDataFound\n/m);
  const { stdout } = mock.output;
  t.match(mock.url, /^http:\/\/127\.0\.0\.1:\d+$/);
  matches(t, stdout, containing(`Information Service  ${mock.infsUrl}\n`));
  matches(t, stdout, containing(`Messaging Service    ${mock.msgsUrl}\n`));
  t.match(stdout, /password Passw0rd!\n {2}brp1, brp2/);
  t.match(stdout, /password of their own\n {2}acme\n/);
  matches(t, stdout, containing('Scenario: Every INFS request gets NoDataFound'));
  t.notMatch(stdout, /S3cret|Token/);
});

t.test('a request that was answered has its line in the log, however the mock ends', async (t) => {
  const mock = await serve(t);
  const request = await example(mock, 'REP');
  await Promise.all(Array.from({ length: 20 }, () => post(mock.infsUrl, request)));
  mock.child.kill('SIGKILL');
  const { stdout } = await mock.ended;
  t.strictSame(
    stdout.match(/^#\d+(?= infs REP)/gm),
    Array.from({ length: 20 }, (_, index) => `#${index + 1}`),
  );
});

t.test('lines that wait for their write are printed at exit', async (t) => {
  const script = `import { batchedLines } from '#src/cli/batched-lines.js';
    const print = batchedLines(process.stdout);
    print('one'); print('two'); throw new Error('the end');`;
  const ended = await run(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT });
  matches(t, ended, { code: 1, stdout: 'one\ntwo\n' });
});

t.test('--quiet prints only the addresses', { skip: noSignals }, async (t) => {
  const mock = await serve(t, ['--quiet']);
  t.equal((await post(mock.infsUrl, await example(mock, 'IM'))).status, 200);
  mock.child.kill();
  const { stdout } = await mock.ended;
  t.strictSame(
    stdout
      .trimEnd()
      .split('\n')
      .filter((line) => !line.includes(mock.url)),
    [],
  );
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  t.test(
    `${signal} stops it cleanly, with an idle connection and a hanging one`,
    { skip: noSignals },
    async (t) => {
      const mock = await serve(t, ['--scenario', 'firewall-timeout']);
      const idle = connect(new URL(mock.url).port, '127.0.0.1').on('error', () => {});
      await once(idle, 'connect');
      const hanging = t.rejects(post(mock.infsUrl, await example(mock, 'IM')));
      await mock.printed(/^#1 /m);
      mock.child.kill(signal);
      matches(t, await mock.ended, { code: 0, signal: null, stderr: /^$/ });
      await hanging;
    },
  );
}

t.test('it goes on serving when the reader of its log has gone', async (t) => {
  const mock = await serve(t);
  mock.child.stdout.destroy();
  for (const flow of ['IM', 'BIT', 'PRP'])
    t.equal((await post(mock.infsUrl, await example(mock, flow))).status, 200);
});

t.test('with no command, it serves', async (t) => {
  for (const [args, env] of [[['--port', '0']], [[], { ESETT_MOCK_PORT: '0' }]]) {
    const { child, printed } = launch(process.execPath, [BIN, ...args], { env });
    t.teardown(() => child.kill());
    const [, url] = await printed(/ready at (\S+)\n/);
    t.equal((await control({ url }, 'GET', '/health')).status, 200);
  }
});

t.test('npm start -- FLAGS serves, until Ctrl-C', { skip: noSignals }, async (t) => {
  const { child, printed, ended } = launch('npm', ['start', '--', '--port', '0', '--now', NOW], {
    cwd: ROOT,
    detached: true,
  });
  const [, url] = await printed(/ready at (\S+)\n/);
  const { body } = await control({ url }, 'GET', '/clock');
  // A terminal signals the whole group.
  process.kill(-child.pid, 'SIGINT');
  await ended;
  matches(t, body, { now: /^2025-11-10T09:0/, frozen: false });
  await t.rejects(fetch(url));
});

t.test('SIGTERM to npm or npx alone leaves nothing running', { skip: noSignals }, async (t) => {
  const { cwd } = project(t);
  const idle = "console.log('ready at', process.env.ESETT_MOCK_URL); setInterval(() => {}, 1000)";
  for (const [file, args, options] of [
    ['npm', ['start', '--', '--port', '0'], { cwd: ROOT }],
    ['npx', ['--no', '--', 'esett-mock', '--port', '0'], { cwd }],
    ['npx', ['--no', '--', 'esett-mock', 'exec', '--', process.execPath, '-e', idle], { cwd }],
  ]) {
    const { child, printed, ended } = launch(file, args, options);
    const [, url] = await printed(/ready at (\S+)\n/);
    child.kill('SIGTERM');
    // This waits for every process that shares the output.
    await ended;
    await t.rejects(fetch(url));
  }
});

t.test('an old Node gets one line', async (t) => {
  const under = (version) => {
    const pretend = `Object.defineProperty(process.versions, 'node', { value: '${version}' })`;
    return run(process.execPath, ['--import', `data:text/javascript,${pretend}`, BIN, '--version']);
  };
  for (const version of ['18.20.4', '20.18.3']) {
    const { code, stdout, stderr } = await under(version);
    t.strictSame(
      [code, stdout, stderr],
      [1, '', `esett-mock needs Node 20.19 or later, and this is ${version}.\n`],
    );
  }
  for (const version of ['20.19.0', '22.0.0'])
    matches(t, await under(version), { code: 0, stdout: /^\d+\.\d+\.\d+\n$/ });
});
