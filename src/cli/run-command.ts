import { once } from 'node:events';
import { constants } from 'node:os';
import { describeFileError } from '../input/read-file.js';
import { startProcessTree } from './process-tree.js';
import type { ProcessTree } from './process-tree.js';

const SIGNALS = [
  'SIGINT',
  'SIGTERM',
  'SIGHUP',
  process.platform === 'win32' ? 'SIGBREAK' : 'SIGQUIT',
] as const;
/** How long a process gets to end by itself. */
const GRACE_MS = 5000;

export interface Ending {
  code: number;
  /** Why the command counts as failed. */
  failure?: string;
}

/** Runs a command to its end. Signals are passed on, and whatever it started ends with it. */
export async function runCommand(command: string[], env: NodeJS.ProcessEnv): Promise<Ending> {
  let tree: ProcessTree | undefined;
  let received: NodeJS.Signals | undefined;
  let deadline: NodeJS.Timeout | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    tree?.send((received = signal));
    deadline ??= setTimeout(() => tree?.send('SIGKILL'), GRACE_MS);
  };
  for (const signal of SIGNALS) process.on(signal, forward);

  try {
    tree = startProcessTree(command, env);
    const [code, killedBy] = (await once(tree.child, 'exit')) as [number | null, NodeJS.Signals | null];
    // On Windows, a command that was stopped has an exit code like any other.
    const signal = killedBy ?? (code === 0 || process.platform === 'win32' ? received : undefined);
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
    await tree?.clear();
    clearTimeout(deadline);
    for (const signal of SIGNALS) process.off(signal, forward);
  }
}
