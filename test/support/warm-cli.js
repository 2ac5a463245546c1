import { fork } from 'node:child_process';
import { once } from 'node:events';

let host;
let queue = Promise.resolve();

function startHost() {
  const child = fork(new URL('warm-cli-host.js', import.meta.url), {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const ended = once(child, 'exit').then(([code, signal]) => {
    host = undefined;
    return [{ code, signal, stdout: '', stderr: 'The process that runs the commands ended.' }];
  });
  return { child, ended };
}

async function runOnHost(message) {
  const { child, ended } = (host ??= startHost());
  for (const handle of [child, child.channel]) handle.ref();
  child.send(message);
  const [result] = await Promise.race([once(child, 'message'), ended]);
  for (const handle of [child, child.channel]) handle?.unref();
  return result;
}

/**
 * Like `cli`, for a command that ends by itself and starts no other program. All such commands take turns in one
 * process, which saves each a second of loading. Use `cli` to test how the process itself starts or ends.
 */
export function warmCli(args, { cwd = process.cwd(), env } = {}) {
  queue = queue.then(() => runOnHost({ args, cwd, env: { ...process.env, ...env } }));
  return queue;
}
