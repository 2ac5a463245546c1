import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './mock.js';

export const pageOf = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');

/** The code blocks of a page under docs/, in one language. */
export function blocksOf(page, language) {
  return [...pageOf(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm)].flatMap(([, kind, code]) =>
    kind === language ? code : [],
  );
}
