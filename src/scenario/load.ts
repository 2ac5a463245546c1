import { readdirSync, statSync } from 'node:fs';
import { assetPath } from '../input/assets.js';
import { InputError } from '../input/input-error.js';
import { withFilesIn } from '../input/named-file.js';
import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import { nearest } from '../text/suggest.js';
import { validate } from '../input/validate.js';
import { readYaml } from '../input/yaml-source.js';
import type { Scenario, Scenarios } from './scenario.js';
import { scenarioSchema } from './schema.js';

/** A file, the name of a scenario that ships, or a scenario itself. */
export type ScenarioInput = string | Scenario;

export function shippedNames(): string[] {
  return readdirSync(assetPath('scenarios'))
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => name.slice(0, -'.yaml'.length))
    .sort();
}

export function shippedFile(name: string): string {
  const names = shippedNames();
  if (names.includes(name)) return assetPath('scenarios', `${name}.yaml`);
  const guess = nearest(name, names);
  const advice = guess ? `Did you mean "${guess}"?` : 'List them with "esett-mock scenarios".';
  throw new InputError(`"${name}" is not a file, nor a scenario that ships. ${advice}`);
}

/** What looks like a path is one. A bare name is a file only if there is such a file. */
export function scenarioFile(name: string): string {
  return /[./\\]/.test(name) || statSync(name, { throwIfNoEntry: false })?.isFile()
    ? name
    : shippedFile(name);
}

export const readScenario = (source: Source): Source<Scenario> => validate(scenarioSchema, source);

export function loadScenarios(inputs: ScenarioInput | readonly ScenarioInput[]): Scenarios {
  return [inputs]
    .flat()
    .map((input) =>
      readScenario(
        typeof input === 'string' ? readYaml(scenarioFile(input)) : withFilesIn('.', sourceOf(input)),
      ),
    );
}
