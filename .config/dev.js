// Serves, and rebuilds and restarts whenever the source changes. Arguments go to `esett-mock serve`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { watch } from 'chokidar';

/** An editor or git writes several files for one change. */
const SETTLE_MS = 100;

let isStale = true;
let isStopping = false;
let running;
let wake;

function interrupt() {
  running?.kill();
  wake?.();
}

async function node(...args) {
  running = spawn(process.execPath, args, { stdio: 'inherit' });
  const [code] = await once(running, 'exit');
  return code === 0;
}

const watcher = watch(['src', 'seed', 'scenarios'], { ignoreInitial: true });
watcher.on('all', (_, path) => {
  if (!isStale) console.log(`\n${path} changed. Restarting.`);
  isStale = true;
  interrupt();
});
for (const signal of ['SIGINT', 'SIGTERM'])
  process.on(signal, () => {
    isStopping = true;
    interrupt();
  });
await once(watcher, 'ready');

const isCurrent = () => !isStale && !isStopping;
while (!isStopping) {
  isStale = false;
  if ((await node('.config/build.js')) && isCurrent())
    await node('--enable-source-maps', 'dist/bin.js', 'serve', ...process.argv.slice(2));
  if (isCurrent()) {
    console.log('Waiting for a change.');
    await new Promise((resolve) => (wake = resolve));
  }
  await setTimeout(SETTLE_MS);
}
await watcher.close();
