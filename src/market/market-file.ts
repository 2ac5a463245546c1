import { fieldName, valueAtPath } from '../input/source.js';
import type { Path, Source } from '../input/source.js';
import type { Section } from './entities.js';
import { SECTIONS } from './fields.js';

export type Entry = Record<string, unknown>;

/** A market as it is written: sections of entries by id. */
export type MarketFile = { [S in Section]?: Record<string, Entry> };

/** Changes to a market. An entry gives only the keys that change, and null removes a key or an entry. */
export type MarketPatch = { [S in Section]?: Record<string, Entry | null> };

/** Changes as a user may write them, in a scenario. */
export type MarketChanges = MarketPatch & {
  /** `auto` adds the exchanges and PX trades that are missing. */
  balance?: 'auto' | 'none';
  /** The text of CSV files, by section. */
  csv?: Record<string, string>;
};

/** A market as a user may write it. */
export type MarketInput = MarketChanges & { extends?: 'default' | 'none' };

const isMapping = (value: unknown): value is Entry =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const removesNothing = (patch: Entry): boolean =>
  Object.values(patch).every((value) =>
    isMapping(value) ? removesNothing(value) : (value ?? null) !== null,
  );

/**
 * Mappings merge key by key, and all else replaces. With `keepNulls` the result is still a patch.
 * What is not changed is shared, not copied.
 */
export function mergeEntries(base: Entry, patch: Entry, keepNulls = false): Entry {
  const merged = { ...base };
  for (const key of Object.keys(patch)) {
    const value = patch[key];
    const old = Object.hasOwn(base, key) ? base[key] : undefined;
    if (value === null && !keepNulls) delete merged[key];
    else if (isMapping(value) && isMapping(old)) merged[key] = mergeEntries(old, value, keepNulls);
    else if (isMapping(value))
      merged[key] = removesNothing(value) ? value : mergeEntries({}, value, keepNulls);
    else if (value !== undefined) merged[key] = value;
  }
  return merged;
}

/** The patch that turns `base` into `target`. */
export function difference(base: Entry, target: Entry): Entry {
  const patch: Entry = {};
  for (const key of new Set([...Object.keys(base), ...Object.keys(target)])) {
    const [old, value] = [base, target].map((it) => (Object.hasOwn(it, key) ? it[key] : null));
    if (old === value) continue;
    const change = isMapping(old) && isMapping(value) ? difference(old, value) : value;
    if (!isMapping(old) || !isMapping(change) || Object.keys(change).length > 0) patch[key] = change;
  }
  return patch;
}

/** Lays patches over each other. A problem is placed in the last layer that wrote its entry. */
export function layer(layers: readonly Source<MarketPatch>[]): Source<MarketFile> {
  const data: MarketFile = {};
  for (const section of SECTIONS) {
    let merged: Entry = layers[0].data[section] ?? {};
    for (const { data: patch } of layers.slice(1))
      if (patch[section]) merged = mergeEntries(merged, patch[section]);
    data[section] = merged as Record<string, Entry>;
  }
  return {
    data,
    problem(path, message, cause) {
      const lastToWrite = (at: Path): number =>
        layers.findLastIndex(({ data: it }) => valueAtPath(it, at) !== undefined);
      const inField = lastToWrite(path.slice(0, 3));
      const author = inField >= 0 ? inField : Math.max(0, lastToWrite(path.slice(0, 2)));
      // Whoever removed something is told so at their own line, not at that of the entry that still needs it.
      if (!cause || lastToWrite(cause) <= author) return layers[author].problem(path, message);
      return layers[lastToWrite(cause)].problem(cause, `is at odds with ${fieldName(path)}: ${message}`);
    },
  };
}
