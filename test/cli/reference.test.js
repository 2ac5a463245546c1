import t from 'tap';
import { blocksOf, pageOf } from '../support/docs.js';
import { containing, matches } from '../support/match.js';
import { folder } from '../support/mock.js';
import { project } from '../support/project.js';
import { warmCli } from '../support/warm-cli.js';

const rows = pageOf('cli.md')
  .split('\n')
  .filter((line) => line.startsWith('| `'))
  .map((line) =>
    line
      .split(/(?<!\\)\|/)
      .slice(1)
      .map((cell) => cell.trim().replace(/[`\\]/g, '')),
  );

const commands = [...(await warmCli(['--help'])).stdout.matchAll(/^ {2}(?!help)([a-z]+) /gm)].map(
  ([, name]) => name,
);
/** The commands that take each flag, by --help. */
const flags = {};
for (const command of commands) {
  const { stdout } = await warmCli([command, '--help']);
  for (const [, flag] of stdout.matchAll(/^ {2}(--\S+(?: <\S+>)?)/gm)) (flags[flag] ??= []).push(command);
}

t.test('docs/cli.md has the commands and the flags of --help', async (t) => {
  t.strictSame(
    rows.map(([name]) => name).filter((name) => /^[a-z]+$/.test(name)),
    commands,
  );
  const documented = rows
    .filter(([name]) => name.startsWith('--'))
    .map(([flag, takers]) => [flag, takers.split(', ')]);
  t.strictSame(Object.fromEntries(documented), flags);
});

t.test('each flag has its variable', async (t) => {
  // No flag takes this value, so a variable that is read is refused, in words that name it or its value.
  const value = 'plain.txt/no such';
  const cwd = folder(t, { 'plain.txt': '' });
  const target = ['--target', 'http://127.0.0.1:1'];
  const words = {
    exec: ['--', process.execPath, '-v'],
    example: ['IM'],
    market: [],
    record: [],
    compare: ['plain.txt'],
  };
  for (const [flag, takers] of Object.entries(flags)) {
    const variable = `ESETT_MOCK_${flag.split(' ')[0].slice(2).toUpperCase().replaceAll('-', '_')}`;
    const command = takers.find((name) => name in words);
    const needed =
      {
        '--state-dir <dir>': ['--tls'],
        '--tls-cert <file>': ['--tls-key', 'plain.txt'],
        '--out <dir>': target,
        '--ca <file>': target,
      }[flag] ?? [];
    t.test(variable, async (t) => {
      const { code, stderr } = await warmCli([command, ...needed, ...words[command]], {
        cwd,
        env: { [variable]: value },
      });
      t.equal(code, 1);
      t.match(stderr, new RegExp(`${variable}|^${flag.split(' ')[0]}:|${value}`));
    });
  }
});

t.test("the page's example runs", async (t) => {
  const { sh, read } = project(t);
  matches(t, await sh(blocksOf('cli.md', 'sh')[1]), { code: 0, stdout: /trade\.xml: ok/ });
  matches(t, read('esett.xml'), containing('failures="0"'));
});
