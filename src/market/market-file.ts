import { valueAt } from '../files/source.js';
import type { Source } from '../files/source.js';
import type { Section } from './entities.js';
import { SECTIONS } from './fields.js';

export type Entry = Record<string, unknown>;

/** A market as it is written: sections of entries by id. */
export type MarketFile = { [S in Section]?: Record<string, Entry> };

/** Changes to a market. An entry gives only the keys that change, and null removes a key or an entry. */
export type MarketPatch = { [S in Section]?: Record<string, Entry | null> };

export interface Dates {
  from?: string;
  to?: string;
}

/** One party or area for all time, or a list of dated ones. */
export type Relation = string | ({ id: string } & Dates)[];

const isMapping = (value: unknown): value is Entry =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Mappings merge key by key, and all else replaces. With `keepNulls` the result is still a patch. */
export function mergeEntries(base: Entry, patch: Entry, keepNulls = false): Entry {
  const merged = { ...base };
  for (const [key, value] of Object.entries(patch)) {
    const old = Object.hasOwn(base, key) ? base[key] : undefined;
    if (value === null && !keepNulls) delete merged[key];
    else if (isMapping(value)) merged[key] = mergeEntries(isMapping(old) ? old : {}, value, keepNulls);
    else if (value !== undefined) merged[key] = value;
  }
  return merged;
}

/** Lays patches over each other. A problem is placed in the last layer that wrote its entry. */
export function layer(layers: readonly Source<MarketPatch>[]): Source<MarketFile> {
  const data: MarketFile = {};
  for (const section of SECTIONS) {
    const [first, ...rest] = layers.map((source) => source.data[section] ?? {});
    data[section] = rest.reduce<Entry>((merged, patch) => mergeEntries(merged, patch), first) as Record<
      string,
      Entry
    >;
  }
  return {
    data,
    problem(path, message) {
      const wrote = (depth: number): Source | undefined =>
        layers.findLast((source) => valueAt(source.data, path.slice(0, depth)) !== undefined);
      return (wrote(3) ?? wrote(2) ?? layers[0]).problem(path, message);
    },
  };
}
