import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { matches } from '../support/match.js';
import { ROOT, folder, run } from '../support/mock.js';

/** Runs files with these bodies in one job, in the order of their names. */
function runSuite(t, bodies, ...flags) {
  const files = Object.entries(bodies).map(([name, body]) => [
    `${name}.test.js`,
    `import t from 'tap';\n${body}`,
  ]);
  const cwd = folder(t, { 'package.json': '{ "type": "module" }', ...Object.fromEntries(files) });
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  const args = [join(ROOT, 'test', 'run.js'), '--jobs=1', ...flags, ...files.map(([name]) => name)];
  return run(process.execPath, args, { cwd });
}

t.test("files share a process, and a file's teardown comes before the next file", async (t) => {
  const result = await runSuite(t, {
    a: "t.teardown(() => (globalThis.last = 'a')); t.test('x', async (t) => t.equal(globalThis.last, undefined));",
    b: "t.equal(globalThis.last, 'a');",
  });
  matches(t, result, { code: 0, stdout: /2 assertions passed in 2 files/ });
});

t.test('each way to fail fails the run, and the other files still run', async (t) => {
  const failing = {
    asserts: "t.test('x', async (t) => t.equal(1, 2));",
    empty: '',
    exits: 't.pass(); process.exit(0);',
    rejects:
      "t.test('x', (t) => { t.pass(); Promise.reject(new Error('no')); setTimeout(() => t.end(), 100); });",
    syntax: 'const = ;',
    teardown: "t.pass(); t.teardown(() => { throw new Error('no'); });",
  };
  const { code, stdout } = await runSuite(t, { ...failing, works: 't.pass();' });
  t.equal(code, 1);
  t.strictSame(stdout.match(/^\w+ \w+(?=\.test\.js \()/gm), [
    ...Object.keys(failing).map((name) => `FAIL ${name}`),
    'PASS works',
  ]);
});

t.test('a file that hangs fails, and so does one that leaves a timer', async (t) => {
  const timer = 't.pass(); setInterval(() => {}, 1000);';
  const result = await runSuite(
    t,
    { hangs: `${timer} await new Promise(() => {});`, leaks: timer },
    '--timeout=15',
  );
  matches(t, result, { code: 1, stdout: /took more than 15 s[^]*did not end by itself/ });
});
