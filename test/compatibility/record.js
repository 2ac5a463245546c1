// node test/compatibility/record.js: writes the fixtures that are missing. One that exists is a promise, and stays.
import { existsSync, mkdtempSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openSqlite } from '#src/db/sqlite.js';
import { fill } from './database.js';
import { fixture } from './fixture.js';
import { publicNames } from './surface.js';
import { generatedValues } from './values.js';

const teardowns = [];
const t = { teardown: (close) => teardowns.unshift(close) };
const keep = (name, text) => existsSync(fixture(name)) || writeFileSync(fixture(name), `${text}\n`);

const values = { 1: await generatedValues(t, 1), 7: await generatedValues(t, 7) };
keep('generated-values.json', JSON.stringify(values, undefined, 2));
keep('public-names.txt', (await publicNames(t)).join('\n'));

const folder = mkdtempSync(join(tmpdir(), 'esett-mock-'));
const db = join(folder, 'esett.db');
await fill(t, db);
const connection = openSqlite(db, { readonly: true });
const target = fixture(`format-${connection.pragma('user_version', { simple: true })}.db`);
connection.close();
if (!existsSync(target)) copyFileSync(db, target);

for (const close of teardowns) await close();
rmSync(folder, { recursive: true });
