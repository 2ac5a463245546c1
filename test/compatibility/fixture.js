import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/mock.js';

export const fixture = (name) => join(ROOT, 'test', 'fixtures', name);

/** The name and text of each release's fixture of one kind. */
export function fixturesNamed(start) {
  const names = readdirSync(fixture('')).filter((name) => name.startsWith(start));
  if (names.length === 0) throw new Error(`No fixture's name starts with ${start}`);
  return names.map((name) => [name, readFileSync(fixture(name), 'utf8')]);
}
