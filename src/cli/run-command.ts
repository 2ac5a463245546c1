import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { describeFileError } from '../input/read-file.js';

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

/**
 * Kills a process group if this process dies first, even by SIGKILL: a shell waits on a pipe that only we hold.
 * Returns a function that stands it down.
 */
function killWithUs(group: number): () => Promise<unknown> {
  const guard = spawn('/bin/sh', ['-c', `read -r line || kill -s KILL -- -${group}`], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  // An image without a shell does without the guard.
  const gone = once(guard, 'exit').catch(() => undefined);
  guard.stdin.on('error', () => undefined);
  return () => {
    guard.stdin.end('\n');
    return gone;
  };
}

function start([file, ...args]: string[], env: NodeJS.ProcessEnv): ChildProcess {
  // A group of its own, so that one signal reaches all of its descendants.
  if (hasGroups) return spawn(file, args, { env, stdio: 'inherit', detached: true });
  // Windows needs a shell for npm.cmd.
  const words = [file, ...args].map((word) =>
    /^$|[\s&|<>^"]/.test(word) ? `"${word.replaceAll('"', '""')}"` : word,
  );
  return spawn(words.join(' '), { env, stdio: 'inherit', shell: true });
}

/** Runs a command to its end. Signals are passed on, and whatever it started ends with it. */
export async function runCommand(command: string[], env: NodeJS.ProcessEnv): Promise<Ending> {
  let pid: number | undefined;
  let standDown: (() => Promise<unknown>) | undefined;
  const send = (signal: NodeJS.Signals | 0): boolean => {
    try {
      return pid !== undefined && process.kill(hasGroups ? -pid : pid, signal);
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
    const child = start(command, env);
    pid = child.pid;
    if (hasGroups && pid) standDown = killWithUs(pid);
    const [code, killedBy] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
    const signal = killedBy ?? (code === 0 ? received : undefined);
    if (signal)
      return { code: 128 + constants.signals[signal], failure: `The command was stopped by ${signal}.` };
    return { code: code ?? 1, failure: code === 0 ? undefined : `The command exited with code ${code}.` };
  } catch (error) {
    const isMissing =
      !command[0] || ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
    return {
      code: isMissing ? 127 : 126,
      failure: `The command "${command[0]}" ${isMissing ? 'was not found' : `could not be run: ${describeFileError(error)}`}.`,
    };
  } finally {
    ended.abort();
    if (hasGroups && send('SIGTERM')) {
      for (let waited = 0; waited < LEFTOVER_GRACE_MS && send(0); waited += 20) await setTimeout(20);
      send('SIGKILL');
    }
    await standDown?.();
    for (const signal of SIGNALS) process.off(signal, forward);
  }
}
