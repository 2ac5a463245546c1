import { unwatchFile, watchFile } from 'node:fs';
import { messageOf } from '../input/input-error.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { loadScenarios, scenarioFile } from '../scenario/load.js';
import type { ScenarioInput } from '../scenario/load.js';
import type { Scenarios } from '../scenario/scenario.js';

const POLL_MS = 200;
/** An editor may empty a file before it writes it. */
const SETTLE_MS = 100;

const clocksOf = (scenarios: Scenarios): string => JSON.stringify(scenarios.map(({ data }) => data.clock));
const filesNamedBy = (scenarios: Scenarios): string[] =>
  scenarios.flatMap(({ files }) => [...(files?.named.keys() ?? [])]);

/**
 * Reloads scenarios as their files, or the files that they name, change. It keeps the last good version.
 * Returns a function that stops it.
 */
export function watchScenarios(
  sandbox: Sandbox,
  inputs: ScenarioInput[],
  log: ((line: string) => void) | undefined,
): () => void {
  const watched = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  function watch(files: string[]): void {
    for (const file of files) {
      // Polling sees through an editor's rename and a container's mount, where change events get lost.
      if (!watched.has(file)) watchFile(file, { interval: POLL_MS }, onChange);
      watched.add(file);
    }
  }

  function reload(): void {
    let scenarios: Scenarios = [];
    try {
      scenarios = loadScenarios(inputs);
      sandbox.use(scenarios, { keepClock: clocksOf(scenarios) === clocksOf(sandbox.startScenarios) });
      sandbox.startScenarios = scenarios;
      log?.('Reloaded the scenario.');
    } catch (error) {
      // A mistake is shown even where the log is off.
      (log ?? console.error)(`${messageOf(error)}\nThe last good scenario stays in force.`);
    }
    watch(filesNamedBy(scenarios));
  }

  function onChange(): void {
    clearTimeout(timer);
    timer = setTimeout(reload, SETTLE_MS);
  }

  watch(inputs.filter((input) => typeof input === 'string').map(scenarioFile));
  watch(filesNamedBy(sandbox.startScenarios));
  return () => {
    clearTimeout(timer);
    for (const file of watched) unwatchFile(file, onChange);
  };
}
