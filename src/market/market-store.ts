import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import type { Database } from '../db/database.js';
import type { Section } from './entities.js';
import { difference, layer } from './market-file.js';
import type { Entry, MarketFile, MarketPatch } from './market-file.js';
import { Market } from './market.js';

type Layer = 'base' | 'change';

function readLayer(database: Database, name: Layer): MarketPatch {
  const patch: MarketPatch = {};
  const sql = 'SELECT section, id, entry FROM market_entries WHERE layer = ? ORDER BY rowid';
  for (const { section, id, entry } of database.all<{ section: Section; id: string; entry: string }>(
    sql,
    name,
  )) {
    (patch[section] ??= {})[id] = JSON.parse(entry) as Entry | null;
  }
  return patch;
}

function writeLayer(database: Database, name: Layer, patch: MarketPatch): void {
  database.transaction(() => {
    database.run('DELETE FROM market_entries WHERE layer = ?', name);
    for (const [section, entries] of Object.entries(patch)) {
      for (const [id, entry] of Object.entries(entries)) {
        database.run(
          'INSERT INTO market_entries VALUES (?, ?, ?, ?)',
          name,
          section,
          id,
          JSON.stringify(entry),
        );
      }
    }
  });
}

export function storeBaseMarket(database: Database, file: MarketFile): void {
  writeLayer(database, 'base', file);
}

export function storedBaseMarket(database: Database): MarketFile | undefined {
  const file = readLayer(database, 'base') as MarketFile;
  return Object.keys(file).length > 0 ? file : undefined;
}

/** A market that has passed its checks, and is not in force yet. */
export interface PendingMarket {
  /** Writes it. Call it in the transaction that it belongs to. */
  store(): void;
  /** Puts it in force, once that transaction has committed. */
  adopt(): void;
}

/**
 * A sandbox's market, in three layers: the one it started with, the changes that uploads and the
 * control API made, and those of the scenario. The first two are stored.
 */
export class MarketStore {
  /** The structure in force. */
  current: Market;
  /** The structure that generated values follow. It leaves out the changes, so that no upload moves them. */
  generating: Market;
  #changes: Source<MarketPatch>;
  #overlays: readonly Source<MarketPatch>[] = [];

  constructor(
    private readonly database: Database,
    private readonly base: Market,
  ) {
    this.current = this.generating = base;
    this.#changes = sourceOf(readLayer(database, 'change'), 'the stored market changes');
  }

  /** Checks a scenario's changes, in place of the last one's. */
  overlay(overlays: readonly Source<MarketPatch>[]): { current: Market; adopt: () => void } {
    const hasChanges = Object.keys(this.#changes.data).length > 0;
    const current = this.#build(hasChanges ? [this.#changes, ...overlays] : overlays);
    const generating = hasChanges ? this.#withoutChanges(overlays, current) : current;
    return {
      current,
      adopt: () => {
        [this.current, this.generating, this.#overlays] = [current, generating, overlays];
      },
    };
  }

  /** Checks a lasting change. Throws an InputError if the market would not hold together. */
  change(patch: Source<MarketPatch>): PendingMarket {
    const current = this.#build([this.#changes, patch, ...this.#overlays]);
    const changes = difference(
      this.base.file,
      layer([sourceOf(this.base.file), this.#changes, patch]).data,
    ) as MarketPatch;
    return {
      store: () => writeLayer(this.database, 'change', changes),
      adopt: () => {
        [this.current, this.#changes] = [current, { ...this.#changes, data: changes }];
      },
    };
  }

  #build(patches: readonly Source<MarketPatch>[]): Market {
    if (patches.length === 0) return this.base;
    return new Market(layer([sourceOf(this.base.file, 'the market'), ...patches]));
  }

  #withoutChanges(overlays: readonly Source<MarketPatch>[], current: Market): Market {
    try {
      return this.#build(overlays);
    } catch {
      // The scenario builds on something that was uploaded, so the two cannot be told apart.
      return current;
    }
  }
}
