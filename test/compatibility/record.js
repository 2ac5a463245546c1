// node test/compatibility/record.js: writes the fixtures that are missing. One that exists is a promise, and stays.
import { existsSync, mkdtempSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openSqlite } from '#src/db/sqlite.js';
import { ROOT } from '../support/mock.js';
import { fill } from './database.js';
import { storedFiles } from './files.js';
import { fixture } from './fixture.js';
import { publicNames } from './surface.js';
import { generatedValues } from './values.js';

const teardowns = [];
const t = { teardown: (close) => teardowns.unshift(close) };
const release = JSON.parse(readFileSync(join(ROOT, 'package.json'))).version.replace(/\.\d+$/, '');
const keep = (name, text) => existsSync(fixture(name)) || writeFileSync(fixture(name), `${text}\n`);
const json = (data) => JSON.stringify(data, undefined, 2);

keep(`public-names-${release}.txt`, (await publicNames(t)).join('\n'));
keep(`realism-values-${release}.json`, json(await generatedValues(t, 1, 'real-life')));
keep(`files-${release}.json`, json(await storedFiles(t, ROOT)));

const folder = mkdtempSync(join(tmpdir(), 'esett-mock-'));
const db = join(folder, 'esett.db');
await fill(t, db);
const connection = openSqlite(db, { readonly: true });
const target = fixture(`format-${connection.pragma('user_version', { simple: true })}.db`);
connection.close();
if (!existsSync(target)) copyFileSync(db, target);

for (const close of teardowns) await close();
rmSync(folder, { recursive: true });
