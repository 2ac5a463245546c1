// Copies better-sqlite3 13, with its binaries, into dist/ for the package and the image.
// As a dependency it would make a user's `npm ci` run node-gyp, which needs Python and a compiler even to do nothing.
import { cpSync } from 'node:fs';

for (const name of ['LICENSE', 'lib', 'package.json', 'prebuilds'])
  cpSync(`node_modules/better-sqlite3-13/${name}`, `dist/better-sqlite3/${name}`, { recursive: true });
