import { describeWarning } from '../input/warning.js';
import { oneLine } from '../journal/describe.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Sandboxes } from '../sandbox/sandboxes.js';
import type { Scenarios } from '../scenario/scenario.js';
import { reviewSandbox } from '../warnings/index.js';

/**
 * Tells of the server's own warnings once, of a scenario's each time that it is loaded, and of those that a change
 * to the market adds. Returns a function that waits until all so far are told.
 */
export function followWarnings(
  sandboxes: Sandboxes,
  tell: (line: string, sandbox: Sandbox) => void,
): () => Promise<void> {
  let told = Promise.resolve();
  sandboxes.forEach((sandbox) => {
    let loaded: Scenarios | undefined;
    let earlier = new Set<string>();
    const look = (changed: 'scenario' | 'market'): void => {
      const isServerStart = loaded === undefined && sandbox === sandboxes.root;
      // A reset loads the same scenario again.
      if (changed === 'scenario' && loaded === sandbox.scenario.scenarios) return;
      loaded = sandbox.scenario.scenarios;
      told = Promise.all([reviewSandbox(sandbox), told])
        .then(([{ inherited, own }]) => {
          const lines = [...(isServerStart ? inherited : []), ...own].map((it) =>
            oneLine(describeWarning(it)),
          );
          for (const line of lines) if (changed === 'scenario' || !earlier.has(line)) tell(line, sandbox);
          earlier = new Set(lines);
        })
        // A log function that throws must not end the process.
        .catch((error: Error) => process.emitWarning(error));
    };
    sandbox.on('configured', look);
    look('scenario');
  });
  return () => told;
}
