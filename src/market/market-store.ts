import { isDeepStrictEqual } from 'node:util';
import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import type { Database } from '../db/database.js';
import type { Section } from './entities.js';
import { SECTIONS } from './fields.js';
import { MarketDraft } from './market-draft.js';
import { difference, layer, mergeEntries } from './market-file.js';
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

type Overlays = readonly Source<MarketPatch>[];

/** What each overlay says of one entry. */
const writtenIn = (overlays: Overlays, section: Section, id: string): unknown[] =>
  overlays.map(({ data }) => data[section]?.[id]).filter((entry) => entry !== undefined);

function pickEntries(patch: MarketPatch, keep: (section: Section, id: string) => boolean): MarketPatch {
  const picked: MarketPatch = {};
  for (const section of SECTIONS) {
    for (const [id, entry] of Object.entries(patch[section] ?? {}))
      if (keep(section, id)) (picked[section] ??= {})[id] = entry;
  }
  return picked;
}

const hasEntries = ({ data }: Source<MarketPatch>): boolean => Object.keys(data).length > 0;

/**
 * A sandbox's market, in four layers: the one it started with, the changes that uploads and the control API
 * made, those of the scenario, and what uploads have since done to the scenario's entries. The first two are stored.
 */
export class MarketStore {
  /** The structure in force. */
  current: Market;
  /** The structure that generated values follow. It leaves out the changes, so that no upload moves them. */
  generating: Market;
  #changes: Source<MarketPatch>;
  #overlays: Overlays = [];
  #overScenario: MarketPatch = {};

  constructor(
    private readonly database: Database,
    private readonly base: Market,
  ) {
    this.current = this.generating = base;
    this.#changes = sourceOf(readLayer(database, 'change'), 'the stored market changes');
  }

  /** Checks a scenario's changes, in place of the last one's. An entry that it writes anew wins over earlier uploads. */
  overlay(overlays: Overlays): { current: Market; adopt: () => void } {
    const overScenario = pickEntries(this.#overScenario, (section, id) =>
      isDeepStrictEqual(writtenIn(overlays, section, id), writtenIn(this.#overlays, section, id)),
    );
    const layers = [this.#changes, ...overlays, sourceOf(overScenario, 'the uploaded market changes')];
    const current = this.#build(layers);
    const hasChanges = hasEntries(this.#changes) || Object.keys(overScenario).length > 0;
    const generating = hasChanges ? this.#withoutChanges(overlays, current) : current;
    return {
      current,
      adopt: () => {
        [this.current, this.generating] = [current, generating];
        [this.#overlays, this.#overScenario] = [overlays, overScenario];
      },
    };
  }

  /** Checks a lasting change. Throws an InputError if the market would not hold together. */
  change(patch: Source<MarketPatch>): PendingMarket {
    // Otherwise an earlier upload would hide it.
    const isCovered = (section: Section, id: string): boolean => Boolean(this.#overScenario[section]?.[id]);
    return this.#pending(patch, { ...patch, data: pickEntries(patch.data, isCovered) });
  }

  /**
   * Checks what an upload does to the market in force. The same edits are made to the market without the
   * scenario, so that they last and nothing of the scenario does.
   */
  revise(draft: MarketDraft): PendingMarket {
    const inScenario = (section: Section, id: string): boolean =>
      writtenIn(this.#overlays, section, id).length > 0;
    const lasting = new MarketDraft(layer([sourceOf(this.base.file), this.#changes]).data);
    for (const { section, id, edit } of draft.edits)
      if (!inScenario(section, id) || lasting.entry(section, id).exists) lasting.edit(section, id, edit);
    return this.#pending(sourceOf(lasting.patch()), sourceOf(pickEntries(draft.patch(), inScenario)));
  }

  #pending(lasting: Source<MarketPatch>, overScenario: Source<MarketPatch>): PendingMarket {
    const earlier = sourceOf(this.#overScenario);
    const current = this.#build([this.#changes, lasting, ...this.#overlays, earlier, overScenario]);
    const changes = difference(
      this.base.file,
      layer([sourceOf(this.base.file), this.#changes, lasting]).data,
    ) as MarketPatch;
    return {
      store: () => writeLayer(this.database, 'change', changes),
      adopt: () => {
        [this.current, this.#changes] = [current, { ...this.#changes, data: changes }];
        this.#overScenario = mergeEntries(this.#overScenario, overScenario.data, true);
      },
    };
  }

  #build(layers: Overlays): Market {
    const patches = layers.filter(hasEntries);
    if (patches.length === 0) return this.base;
    return new Market({ ...layer([sourceOf(this.base.file, 'the market'), ...patches]), basis: this.base });
  }

  #withoutChanges(overlays: Overlays, current: Market): Market {
    try {
      return this.#build(overlays);
    } catch {
      // The scenario builds on something that was uploaded, so the two cannot be told apart.
      return current;
    }
  }
}
