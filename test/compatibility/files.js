import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folder, run } from '../support/mock.js';

const filesIn = (root, name) =>
  readdirSync(join(root, name)).map((it) => [`${name}/${it}`, readFileSync(join(root, name, it), 'utf8')]);

/** What a user of the release in `checkout` could have stored: its scenarios, and one market in each form. */
export async function storedFiles(t, checkout) {
  const cwd = folder(t);
  const market = (...args) =>
    run(
      process.execPath,
      [join(checkout, 'dist', 'bin.js'), 'market', '--brps', '2', '--mgas', '3', ...args],
      { cwd },
    );
  const hasCsv = (await market('--csv', 'market')).code === 0;
  return Object.fromEntries([
    ...filesIn(checkout, 'scenarios'),
    ['market.yaml', (await market()).stdout],
    ...(hasCsv ? filesIn(cwd, 'market') : []),
  ]);
}

export function unpack(t, files) {
  const root = folder(t);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}
