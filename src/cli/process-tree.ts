import { spawn, spawnSync } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** How long what a command left running gets to end by itself. */
const LEFTOVER_GRACE_MS = 1000;

/** A command and the processes that it starts. */
export interface ProcessTree {
  child: ChildProcess;
  send(signal: NodeJS.Signals): void;
  /** Ends what is left, once the command itself has ended. */
  clear(): Promise<unknown>;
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

/** The command gets a process group of its own, so that one signal reaches all of its descendants. */
function startOnPosix([file, ...args]: string[], env: NodeJS.ProcessEnv): ProcessTree {
  const child = spawn(file, args, { env, stdio: 'inherit', detached: true });
  const { pid } = child;
  const standDown = pid ? killWithUs(pid) : undefined;
  function send(signal: NodeJS.Signals | 0): boolean {
    try {
      return pid !== undefined && process.kill(-pid, signal);
    } catch {
      return false;
    }
  }
  async function clear(): Promise<unknown> {
    if (send('SIGTERM')) {
      for (let waited = 0; waited < LEFTOVER_GRACE_MS && send(0); waited += 20) await setTimeout(20);
      send('SIGKILL');
    }
    return standDown?.();
  }
  return { child, send, clear };
}

function startOnWindows([file, ...args]: string[], env: NodeJS.ProcessEnv): ProcessTree {
  // This starts a program directly, and a batch file such as npm.cmd through cmd.exe, with the quoting for each.
  const crossSpawn = createRequire(import.meta.url)('cross-spawn') as typeof spawn;
  const child = crossSpawn(file, args, { env, stdio: 'inherit' });
  function send(signal: NodeJS.Signals): void {
    // The console has given Ctrl-C and its like to the command too. Sending one from here would kill it outright.
    if (signal !== 'SIGTERM' && signal !== 'SIGKILL') return;
    const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
    spawnSync(taskkill, ['/f', '/t', '/pid', String(child.pid)], { stdio: 'ignore', windowsHide: true });
    child.kill(signal);
  }
  // Windows finds descendants only through a parent that still runs.
  return { child, send, clear: () => Promise.resolve() };
}

export const startProcessTree = process.platform === 'win32' ? startOnWindows : startOnPosix;
