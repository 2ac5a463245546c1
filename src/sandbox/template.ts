import { existsSync, statSync } from 'node:fs';
import { InputError } from '../input/input-error.js';
import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import { fileDatabase, memoryDatabase } from '../db/database.js';
import type { Database } from '../db/database.js';
import { defaultMarket } from '../market/load.js';
import type { MarketFile } from '../market/market-file.js';
import { storeBaseMarket, storedBaseMarket } from '../market/market-store.js';
import { Market } from '../market/market.js';
import type { SeriesFinder } from '../scenario/data-targets.js';
import type { OfficialFiles } from './official-files.js';
import type { Workers } from './workers.js';

export const DEFAULT_SEED = 1;

/** What all sandboxes of a server start from. None of it is theirs to change. */
export interface SandboxTemplate {
  market: Market;
  /** An empty database. Only the file of `--db` needs the market, which each sandbox would otherwise copy. */
  databaseImage: Buffer;
  seed: number;
  /** Where the clock starts, unless a sandbox's scenario says otherwise. */
  now?: number;
  strict: boolean;
  gates: boolean;
  /** The user's own XSD files, by `{namespace}root`. */
  schemas: Readonly<Record<string, string>>;
  official?: OfficialFiles;
  findSeries: SeriesFinder;
  workers: Workers;
}

type Stored = Pick<SandboxTemplate, 'market' | 'databaseImage' | 'seed'>;

export function readProperty(database: Database, name: string): string | undefined {
  return database.get<{ value: string }>('SELECT value FROM properties WHERE name = ?', name)?.value;
}

export function writeProperty(database: Database, name: string, value: string | number): void {
  database.run('INSERT OR REPLACE INTO properties VALUES (?, ?)', name, String(value));
}

function fill(database: Database, market: Market, seed: number): void {
  database.transaction(() => {
    storeBaseMarket(database, market.file);
    writeProperty(database, 'seed', seed);
  });
}

export function inMemory(source: Source<MarketFile> = defaultMarket(), seed: number = DEFAULT_SEED): Stored {
  const market = new Market(source);
  const database = memoryDatabase();
  const databaseImage = database.serialize();
  database.close();
  return { market, databaseImage, seed };
}

/**
 * Opens the file of `--db`. It keeps its market and seed. A market that is given again takes the place of
 * the stored one, under the stored changes, once `commit` is called.
 */
export function onDisk(
  file: string,
  source?: Source<MarketFile>,
  seed?: number,
): Stored & { database: Database; commit: () => void } {
  if (existsSync(file) && statSync(file).isDirectory()) {
    throw new InputError({ file, message: 'cannot be used as the database: it is a folder' });
  }
  const database = fileDatabase(file);
  try {
    const storedSeed = readProperty(database, 'seed');
    if (storedSeed !== undefined && (seed ?? Number(storedSeed)) !== Number(storedSeed)) {
      const message = `was made with --seed ${storedSeed}, and its results rest on those values. Use that seed, or another file`;
      throw new InputError({ file, message });
    }
    const storedMarket = storedBaseMarket(database);
    const stored = inMemory(
      source ?? (storedMarket && sourceOf(storedMarket, file)),
      storedSeed ? Number(storedSeed) : seed,
    );
    return {
      ...stored,
      database,
      commit: () => (source ?? !storedMarket) && fill(database, stored.market, stored.seed),
    };
  } catch (error) {
    database.close();
    throw error;
  }
}
