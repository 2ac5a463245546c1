import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../input/input-error.js';
import { valueAtPath } from '../input/source.js';
import type { Path, Source } from '../input/source.js';
import { yaml } from '../input/yaml-library.js';
import type { Scenario } from '../scenario/scenario.js';
import { MASK } from '../text/redact.js';

type Entry = Record<string, unknown>;

/** The keys that say where a password is sent. */
const ADDRESS_KEYS = ['url', 'host', 'port'];

/** A copy of `value` in which each password is what `change` makes of it. `path` leads to the entry that has it. */
function mapPasswords<T>(value: T, change: (entry: Entry, path: Path) => unknown, path: Path = []): T {
  if (Array.isArray(value))
    return value.map((item: unknown, index) => mapPasswords(item, change, [...path, index])) as T;
  if (typeof value !== 'object' || !value || value instanceof Date) return value;
  const pairs = Object.entries(value).map(([key, inner]: [string, unknown]) => [
    key,
    key === 'password' && typeof inner === 'string'
      ? change(value as Entry, path)
      : mapPasswords(inner, change, [...path, key]),
  ]);
  return Object.fromEntries(pairs) as T;
}

export const maskPasswords = (scenario: Scenario): Scenario => mapPasswords(scenario, () => MASK);

/** Gives each masked password of an edited scenario the value that it has in `before`. */
export function restorePasswords(edited: Source<Scenario>, before: Scenario): Source<Scenario> {
  const data = mapPasswords(edited.data, (entry, path) => {
    if (entry.password !== MASK) return entry.password;
    const refuse = (reason: string): never => {
      throw new InputError(
        edited.problem([...path, 'password'], `is masked, ${reason}. Write the password itself`),
      );
    };
    const old = (valueAtPath(before, path) ?? {}) as Entry;
    if (typeof old.password !== 'string') refuse('and the scenario in force has none in this place');
    if (ADDRESS_KEYS.some((key) => !isDeepStrictEqual(entry[key], old[key])))
      refuse('and a saved password is not sent to a new address');
    return old.password;
  });
  return { ...edited, data };
}

/** A scenario as a file to edit. The innermost lists and mappings are written on one line. */
export function writeScenario(scenario: Scenario): string {
  if (Object.keys(scenario).length === 0) return '';
  const { Document, isScalar, visit } = yaml();
  // Quoted as YAML 1.1 needs it, so that other tools do not read NO as false.
  const document = new Document(scenario, { aliasDuplicateObjects: false, compat: 'yaml-1.1' });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
    Map(_, map, ancestors) {
      map.flow =
        ancestors.length > 1 && map.items.length <= 4 && map.items.every(({ value }) => isScalar(value));
    },
  });
  return document.toString({ lineWidth: 110, singleQuote: true });
}
