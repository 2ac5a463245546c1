import { once } from 'node:events';
import { connect } from 'node:net';
import t from 'tap';
import { containing, matches } from '../support/match.js';
import { BIN, folder, launch } from '../support/mock.js';
import { exec, junitIn, script } from '../cli/script.js';

t.test('processes', { skip: process.platform === 'win32' && 'Windows has no signals' }, async (t) => {
  // The grandchild ignores SIGTERM. It shares the output, so `ended` waits for it too.
  const stubborn = `process.on('SIGTERM', () => {}); setInterval(() => {}, 1000); console.log('grandchild up'); process.send('')`;
  const withGrandchild = `import { spawn } from 'node:child_process';
    const grandchild = spawn(process.execPath, ['-e', ${JSON.stringify(stubborn)}], { stdio: [0, 1, 2, 'ipc'] });
    await new Promise((resolve) => grandchild.once('message', resolve));`;

  async function running(code, flags = [], options = {}) {
    const idle = "; setInterval(() => {}, 1000); console.log('up at ' + url)";
    const program = launch(process.execPath, [BIN, 'exec', ...flags, ...script(code + idle)], options);
    const [, port] = await program.printed(/up at \S+:(\d+)\n/);
    return { ...program, port };
  }

  for (const [signal, code] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
  ]) {
    t.test(`${signal} is passed on, and the mock answers until the command has ended`, async (t) => {
      const cwd = folder(t);
      const handler = `process.on('${signal}', async () => { console.log('last', await ask('IM')); process.exit(0); })`;
      const { child, ended, port } = await running(handler, ['--junit', 'out.xml'], { cwd });
      child.kill(signal);
      matches(t, await ended, { code, stdout: /last 200/, stderr: containing(`stopped by ${signal}`) });
      t.equal(junitIn(cwd).failures, '1');
      await t.rejects(once(connect(port, '127.0.0.1'), 'connect'), { code: 'ECONNREFUSED' });
    });
  }

  t.test('a command that ignores the signal is killed', async (t) => {
    const { child, ended } = await running("process.on('SIGTERM', () => {})");
    child.kill('SIGTERM');
    matches(t, await ended, { code: 137, stderr: /stopped by SIGKILL/ });
  });

  t.test('what the command left running ends with it', async (t) => {
    matches(t, await exec([], `${withGrandchild} process.exit(0)`), { code: 0, stdout: /grandchild up/ });
  });

  t.test('the command ends even when the mock is killed outright', async (t) => {
    const cwd = folder(t);
    const { child, ended } = await running(withGrandchild, ['--junit', 'out.xml'], { cwd });
    child.kill('SIGKILL');
    matches(t, await ended, { signal: 'SIGKILL', stdout: /grandchild up/ });
    matches(t, junitIn(cwd).cases, [{ failure: { message: containing('The run did not finish.') } }]);
  });
});
