// Runs tap files: node test/run.js [--jobs=N] [--timeout=SECONDS] [file or folder...]
// Loading and warming up the mock costs more than most files' tests do, so the files share a few processes.
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { TestProcess } from './runner/test-process.js';

/** Each of these folders has an npm script of its own. */
const OTHER_SUITES = ['clients', 'install', 'platforms', 'reference', 'slow'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    // Some tests wait for a timer, so one job more than there are cores pays.
    jobs: { type: 'string', default: String(Math.min(availableParallelism() + 1, 8)) },
    timeout: { type: 'string', default: '240' },
  },
});
const [jobs, timeout] = [values.jobs, values.timeout].map(Number);

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true })
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => join(path, name));
}

function quickSuite() {
  const here = fileURLToPath(new URL('.', import.meta.url));
  return readdirSync(here)
    .filter((name) => !OTHER_SUITES.includes(name))
    .flatMap((name) => filesIn(join(here, name)))
    .filter((file) => file.endsWith('.test.js'));
}

const files = positionals.length > 0 ? positionals.flatMap(filesIn) : quickSuite();
const queue = [...new Set(files.map((file) => relative('.', file).replaceAll('\\', '/')))].sort();
const results = [];

function report(result) {
  results.push(result);
  const { file, ok, passed, seconds, details } = result;
  console.log(`${ok ? 'PASS' : 'FAIL'} ${file} (${passed} passed, ${seconds.toFixed(1)} s)`);
  if (details) console.log(details.replace(/^/gm, '    '));
}

async function work() {
  while (queue.length > 0) {
    const testProcess = new TestProcess(timeout);
    let ok = true;
    // A file that fails may leave anything behind, so the next gets a new process.
    while (ok && queue.length > 0) {
      const result = await testProcess.run(queue.shift());
      report(result);
      ({ ok } = result);
    }
    const failure = await (ok ? testProcess.finish() : testProcess.kill());
    if (failure) report(failure);
  }
}

await Promise.all(Array.from({ length: jobs }, work));

const failed = results.filter(({ ok }) => !ok);
const passed = results.reduce((total, result) => total + result.passed, 0);
console.log(`\n${passed} assertions passed in ${results.length} files, in ${process.uptime().toFixed(0)} s.`);
for (const { file } of failed) console.log(`FAIL ${file}`);
if (results.length === 0) console.log('No test file was run.');
process.exitCode = failed.length > 0 || results.length === 0 ? 1 : 0;
