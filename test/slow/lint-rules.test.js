import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ESLint, Linter } from 'eslint';
import t from 'tap';
import tseslint from 'typescript-eslint';
import { noImportCycle } from '../../.config/no-import-cycle.js';
import { ROOT, folder } from '../support/mock.js';

const eslint = new ESLint({ cwd: ROOT });

function cyclesIn(t, files) {
  const cwd = folder(t, files);
  const config = {
    files: ['*.ts'],
    languageOptions: { parser: tseslint.parser },
    plugins: { local: { rules: { cycle: noImportCycle } } },
    rules: { 'local/cycle': 'error' },
  };
  const file = join(cwd, 'a.ts');
  return new Linter({ cwd }).verify(readFileSync(file, 'utf8'), config, file).map(({ message }) => message);
}

t.test('an import cycle is refused, whatever closes it', async (t) => {
  const files = { 'a.ts': "import './b.js';", 'b.ts': "import './c.js';" };
  for (const closing of [
    "import { a } from './a.js';",
    "import type { A } from './a.js';",
    "export * from './a.js';",
    "export const load = () => import('./a.js');",
    "export type A = import('./a.js').A;",
  ])
    t.strictSame(
      cyclesIn(t, { ...files, 'c.tsx': closing }),
      ['Import cycle: a.ts -> b.ts -> c.tsx -> a.ts'],
      closing,
    );
  t.strictSame(cyclesIn(t, { ...files, 'c.tsx': "// import './a.js';" }), []);
  t.strictSame(cyclesIn(t, { ...files, 'c.tsx': "import './b.js';" }), [], "another file's cycle is its own");
  const { rules } = await eslint.calculateConfigForFile(join(ROOT, 'src', 'index.ts'));
  t.strictSame(rules['local/no-import-cycle'], [2], 'the rule is on');
});

t.test('loose assertions are refused', async (t) => {
  for (const [call, refusals] of [
    ['same(1, 1)', 1],
    ['notSame(1, 2)', 1],
    ['has({}, {})', 1],
    ['hasStrict([], [])', 1],
    ['match([], [])', 1],
    ["notMatch('a', 'b')", 1],
    ['strictSame(1, 1)', 0],
    ["match('a', /a/)", 0],
    ["notMatch('a', new RegExp('b'))", 0],
  ]) {
    const [{ messages }] = await eslint.lintText(`import t from 'tap'; t.${call};`, {
      filePath: join(ROOT, 'test', 'a.test.js'),
    });
    t.equal(messages.length, refusals, call);
  }
});
