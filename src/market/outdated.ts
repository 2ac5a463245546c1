import { isDeepStrictEqual } from 'node:util';
import type { Entity, Section } from './entities.js';
import { SECTIONS, referencesOf } from './fields.js';
import type { MarketFile } from './market-file.js';
import type { Tables } from './table.js';

/** A market that has passed its checks, with the file that it was linked from. */
export interface Linked {
  file: MarketFile;
  tables: Tables;
}

/** The sections in which a key can refer to an entry of `section`. */
const referrersOf = (section: Section): Section[] =>
  SECTIONS.filter((other) => referencesOf(other).some((it) => it.section === section));

/**
 * The entities of `basis` that cannot serve for `file`: those that it changes or lacks, and all that refer to one of
 * them, however indirectly. A section that is not among the keys is the same in both.
 */
export function outdatedBy(file: MarketFile, basis: Linked): Map<Section, Set<Entity>> {
  const outdated = new Map<Section, Set<Entity>>();
  const setOf = (section: Section): Set<Entity> => {
    const set = outdated.get(section) ?? new Set<Entity>();
    outdated.set(section, set);
    return set;
  };
  for (const section of SECTIONS) {
    const [before = {}, after = {}] = [basis.file[section], file[section]];
    const { all } = basis.tables[section];
    if (before !== after) {
      const ids = Object.keys(after);
      if (ids.length !== all.length || all.some(({ id }, index) => id !== ids[index])) setOf(section);
      for (const entity of all)
        if (!isDeepStrictEqual(before[entity.id], after[entity.id])) setOf(section).add(entity);
    }
    // A section refers only to itself and to earlier ones, and the loop also visits what it adds.
    const referrers = referrersOf(section);
    for (const entity of outdated.get(section) ?? []) {
      for (const other of referrers)
        for (const it of basis.tables[other].within(entity)) setOf(other).add(it);
    }
  }
  return outdated;
}
