import { readdirSync, statSync } from 'node:fs';
import { assetPath } from '../input/assets.js';
import { InputError } from '../input/input-error.js';
import { withFilesIn } from '../input/named-file.js';
import { partOf, sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import { expandCsv } from '../market/csv/read.js';
import { nearest, quote } from '../text/suggest.js';
import { validate } from '../input/validate.js';
import { readYaml } from '../input/yaml-source.js';
import { listFrom } from './match.js';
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

function adviceOn(name: string, names: string[]): string {
  const guess = nearest(name, names);
  return guess ? `Did you mean "${guess}"?` : 'List them with "esett-mock scenarios".';
}

export function shippedFile(name: string): string {
  const names = shippedNames();
  if (names.includes(name)) return assetPath('scenarios', `${name}.yaml`);
  throw new InputError(`"${name}" is not a file, nor a scenario that ships. ${adviceOn(name, names)}`);
}

/** What looks like a path is one. A bare name is a file only if there is such a file. */
export function scenarioFile(name: string): string {
  return /[./\\]/.test(name) || statSync(name, { throwIfNoEntry: false })?.isFile()
    ? name
    : shippedFile(name);
}

/** Puts the entries under the `csv` of a scenario's market in its place. */
function withMarketCsv(source: Source<Scenario>): Source<Scenario> {
  if (!source.data.market?.csv) return source;
  const market = expandCsv(partOf(source, ['market'], source.data.market), ['extends']);
  return {
    ...source,
    data: { ...source.data, market: market.data },
    problem: (path, message) =>
      path[0] === 'market' ? market.problem(path.slice(1), message) : source.problem(path, message),
  };
}

/** A checked scenario, after those that it includes. */
export function expandScenario(source: Source<Scenario>): Scenarios {
  const { include, ...data } = source.data;
  const included = listFrom(include).flatMap((name) => {
    const names = shippedNames();
    if (names.includes(name)) return loadScenarios(shippedFile(name));
    throw new InputError(
      source.problem(['include'], `${quote(name)} is not a scenario that ships. ${adviceOn(name, names)}`),
    );
  });
  return [...included, withMarketCsv({ ...source, data })];
}

export const readScenarios = (source: Source): Scenarios => expandScenario(validate(scenarioSchema, source));

export function loadScenarios(inputs: ScenarioInput | readonly ScenarioInput[]): Scenarios {
  return [inputs]
    .flat()
    .flatMap((input) =>
      readScenarios(
        typeof input === 'string' ? readYaml(scenarioFile(input)) : withFilesIn('.', sourceOf(input)),
      ),
    );
}
