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

/** Reloads scenario files as they change, and keeps the last good version. Returns a function that stops it. */
export function watchScenarios(
  sandbox: Sandbox,
  inputs: ScenarioInput[],
  log: (line: string) => void,
): () => void {
  const files = inputs.filter((input) => typeof input === 'string').map(scenarioFile);
  let timer: NodeJS.Timeout | undefined;

  function reload(): void {
    try {
      const scenarios = loadScenarios(inputs);
      sandbox.use(scenarios, { keepClock: clocksOf(scenarios) === clocksOf(sandbox.startScenarios) });
      sandbox.startScenarios = scenarios;
      log('Reloaded the scenario.');
    } catch (error) {
      log(`${messageOf(error)}\nThe last good scenario stays in force.`);
    }
  }

  function onChange(): void {
    clearTimeout(timer);
    timer = setTimeout(reload, SETTLE_MS);
  }

  // Polling sees through an editor's rename and a container's mount, where change events get lost.
  for (const file of files) watchFile(file, { interval: POLL_MS }, onChange);
  return () => {
    clearTimeout(timer);
    for (const file of files) unwatchFile(file, onChange);
  };
}
