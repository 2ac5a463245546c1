import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { setTimeout } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** How long a process gets to end by itself. */
const GRACE_MS = 5000;
const LEFTOVER_GRACE_MS = 1000;
const hasGroups = process.platform !== 'win32';

export interface Ending {
  code: number;
  /** Why the command counts as failed. */
  failure?: string;
}

/** Runs a command to its end. Signals are passed on, and whatever it started ends with it. */
export async function runCommand([file, ...args]: string[], env: NodeJS.ProcessEnv): Promise<Ending> {
  // A group of its own, so that one signal reaches all of its descendants. Windows needs a shell for npm.cmd.
  const words = hasGroups ? args : args.map((arg) => (/[\s&|<>^]/.test(arg) ? `"${arg}"` : arg));
  const child = spawn(file, words, { env, stdio: 'inherit', detached: hasGroups, shell: !hasGroups });
  const send = (signal: NodeJS.Signals | 0): boolean => {
    try {
      return child.pid !== undefined && process.kill(hasGroups ? -child.pid : child.pid, signal);
    } catch {
      return false;
    }
  };
  const ended = new AbortController();
  let received: NodeJS.Signals | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    send((received = signal));
    setTimeout(GRACE_MS, undefined, { signal: ended.signal }).then(
      () => send('SIGKILL'),
      () => undefined,
    );
  };
  for (const signal of SIGNALS) process.on(signal, forward);

  try {
    const [code, killedBy] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
    const signal = killedBy ?? (code === 0 ? received : undefined);
    if (signal)
      return { code: 128 + constants.signals[signal], failure: `The command was stopped by ${signal}.` };
    return { code: code ?? 1, failure: code === 0 ? undefined : `The command exited with code ${code}.` };
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    return {
      code: isMissing ? 127 : 126,
      failure: `The command "${file}" ${isMissing ? 'was not found' : 'could not be run'}.`,
    };
  } finally {
    ended.abort();
    if (hasGroups && send('SIGTERM')) {
      for (let waited = 0; waited < LEFTOVER_GRACE_MS && send(0); waited += 20) await setTimeout(20);
      send('SIGKILL');
    }
    for (const signal of SIGNALS) process.off(signal, forward);
  }
}
