import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { blocksOf } from '../support/docs.js';
import { matches } from '../support/match.js';
import { ROOT, cli, folder, serve } from '../support/mock.js';
import { warmCli } from '../support/warm-cli.js';

const HIDDEN = 'rules:\n  - respond: { delay: 1s }\n  - respond: { fault: TechnicalIssue }\n';
const warningsIn = (text) => text.split('\n').filter((line) => line.includes('warning: '));

t.test('nothing that ships, is generated or is shown in the docs gets a warning', async (t) => {
  const pages = [
    '../README.md',
    ...readdirSync(join(ROOT, 'docs')).filter((it) => it.endsWith('.md') && it !== 'warnings.md'),
  ];
  const files = Object.fromEntries(
    pages.flatMap((page) =>
      blocksOf(page, 'yaml').map((text, index) => [`${page.replace('../', '')}-${index}.yaml`, text]),
    ),
  );
  for (const seed of ['1', '2'])
    files[`generated-${seed}.yaml`] = (
      await warmCli(['market', '--brps', '9', '--mgas', '60', '--seed', seed])
    ).stdout;
  const shipped = ['scenarios', 'seed', 'docker', 'templates'].flatMap((name) =>
    readdirSync(join(ROOT, name), { recursive: true }).flatMap((it) =>
      it.endsWith('.yaml') ? join(ROOT, name, it) : [],
    ),
  );
  // Some of these are not ours, such as a workflow for CI. They get errors, and the tests of the docs see to the rest.
  const { stdout } = await warmCli(['check', ...Object.keys(files), ...shipped], { cwd: folder(t, files) });
  t.strictSame(warningsIn(stdout), []);
  t.match(stdout, /^generated-2\.yaml: ok \(market\)$/m);
  t.ok(stdout.match(/: ok \(/g).length > 45);
});

t.test('the default market is in balance in each year', async (t) => {
  for (let year = 2018; year <= 2028; year++) {
    const { stdout } = await warmCli(['check', '--now', `${year}-01-15T00:00Z`, 'seed/default.yaml'], {
      cwd: ROOT,
    });
    t.equal(stdout, 'seed/default.yaml: ok (market)\n');
  }
});

t.test('serve warns below its addresses, and again when it reloads', async (t) => {
  const cwd = folder(t, { 's.yaml': HIDDEN });
  const mock = await serve(t, ['--scenario', 's.yaml', '--watch'], { cwd, env: { ESETT_MOCK_SEEED: '2' } });
  await mock.printed(/^esett-mock is ready[^]*\nwarning: ESETT_MOCK_SEEED.*\ns\.yaml:3: warning: /);
  writeFileSync(join(cwd, 's.yaml'), `\n${HIDDEN}`);
  await mock.printed(/Reloaded the scenario\.\ns\.yaml:4: warning: /);
  t.equal(warningsIn(mock.output.stdout).length, 3);
});

t.test("exec reports each warning once, a deleted sandbox's too, and passes", async (t) => {
  const script = `
    const sandboxes = process.env.ESETT_MOCK_URL + '/__mock/sandboxes';
    for (const _ of [1, 2]) {
      const { id } = await (await fetch(sandboxes, { method: 'POST', body: 'expect: [{ atLeast: 0 }]' })).json();
      await fetch(sandboxes + '/' + id, { method: 'DELETE' });
    }`;
  const cwd = folder(t, { 's.yaml': HIDDEN, 'test.mjs': script });
  const { code, stderr } = await cli(['exec', '--scenario', 's.yaml', '--', process.execPath, 'test.mjs'], {
    cwd,
  });
  t.equal(code, 0);
  matches(t, warningsIn(stderr), [
    /^ {2}s\.yaml:3: warning: /,
    /^ {2}sandbox \w+: line 1: warning: expect\[0\]\.atLeast/,
  ]);
});
