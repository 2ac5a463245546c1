import { memoryDatabase } from './database.js';
import type { Database } from './database.js';

/** Makes a database hold what a serialised one does. The base market is left alone, as nothing changes it. */
export function restore(database: Database, snapshot: Buffer): void {
  const saved = memoryDatabase(snapshot);
  // These names come from our own migrations.
  const sql =
    "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT IN ('sqlite_sequence', 'properties')";
  const tables = saved.all<{ name: string }>(sql).map(({ name }) => name);
  const scope = (table: string): string =>
    `FROM ${table}${table === 'market_entries' ? " WHERE layer = 'change'" : ''}`;
  try {
    database.transaction(() => {
      for (const table of tables.toReversed()) database.run(`DELETE ${scope(table)}`);
      for (const table of tables) {
        for (const row of saved.all<object>(`SELECT * ${scope(table)}`)) {
          const values = Object.values(row) as unknown[];
          database.run(`INSERT INTO ${table} VALUES (${values.map(() => '?').join(', ')})`, ...values);
        }
      }
    });
  } finally {
    saved.close();
  }
}
