// Runs tests on the unbundled build, and reports what of src/ they ran. Arguments go to test/run.js.
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';

const node = (...args) => spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;

/** A source file of types alone becomes an empty module, which has nothing to cover. */
const emptyModules = () =>
  readdirSync('build', { recursive: true })
    .map((name) => `build/${name.replaceAll('\\', '/')}`)
    .filter((path) => path.endsWith('.js.map') && JSON.parse(readFileSync(path, 'utf8')).sources.length === 0)
    .map((path) => path.replace(/\.map$/, ''));

// With --all, a module that no test loads counts too. The source maps lead from build/ to src/.
const c8 = () => [
  createRequire(import.meta.url).resolve('c8/bin/c8.js'),
  ...['--all', '--src=build', '--include=build/**', '--merge-async'],
  ...emptyModules().map((path) => `--exclude=${path}`),
  ...['--reporter=html', '--reporter=text', '--skip-full'],
];

// Code from the compile cache has no counters for its branches.
process.env.NODE_DISABLE_COMPILE_CACHE = '1';
process.exitCode =
  node('.config/build.js', '--unbundled') ||
  node(...c8(), process.execPath, 'test/run.js', ...process.argv.slice(2));
// What is left in dist/ must not depend on build/, which does not ship.
if (node('.config/build.js')) process.exitCode = 1;
