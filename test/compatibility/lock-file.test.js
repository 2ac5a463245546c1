import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { ROOT } from '../support/mock.js';

const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));

t.test('npm ci needs no compiler', async (t) => {
  t.equal(
    packages['node_modules/better-sqlite3-13'].gypfile,
    false,
    'node-gyp is turned off for better-sqlite3 13. If not, run "npm run dependencies"',
  );
  const required = Object.entries(packages).filter(
    ([, { hasInstallScript, optional }]) => hasInstallScript && !optional,
  );
  t.strictSame(
    required.map(([path]) => path),
    ['node_modules/esbuild', 'node_modules/ssh2'],
    'only these must run a script, and neither needs a compiler for it',
  );
});

t.test('the checkout has the better-sqlite3 that Node 20 needs', async (t) => {
  t.match(packages['node_modules/better-sqlite3'].version, /^12\./);
});
