// better-sqlite3 13 tells npm not to run node-gyp, but npm leaves that out of the lock file each time it writes it.
// `npm ci` would then need Python and a compiler. npm runs this as the script "dependencies", after each change.
import { readFileSync, writeFileSync } from 'node:fs';

const lock = JSON.parse(readFileSync('package-lock.json', 'utf8'));
const sqlite = lock.packages['node_modules/better-sqlite3-13'];
if (sqlite.gypfile !== false) {
  sqlite.gypfile = false;
  writeFileSync('package-lock.json', `${JSON.stringify(lock, undefined, 2)}\n`);
}
