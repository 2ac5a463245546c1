import type { Source } from '../input/source.js';
import type { Code } from '../codes/codes.js';
import { checkConsistency } from './consistency.js';
import type { CodedSection, Entity, Party, Section, Sections } from './entities.js';
import { SECTIONS } from './fields.js';
import { link } from './link.js';
import type { MarketFile } from './market-file.js';
import type { Tables } from './table.js';

export interface MarketSource extends Source<MarketFile> {
  /** A market that is much like it. What the two have in common is not linked or checked again. */
  basis?: Market;
}

/** The market's structure, linked and indexed. It never changes, so sandboxes can share one, or parts of one. */
export class Market {
  readonly file: MarketFile;
  readonly #tables: Tables;
  readonly #derived = new Map<unknown, unknown>();

  /** Throws an InputError that places each mistake. */
  constructor(source: MarketSource) {
    const { data, basis } = source;
    this.file = data;
    this.#tables = link(source, basis && { file: basis.file, tables: basis.#tables });
    checkConsistency(this, source, basis ? this.sectionsUnlike(basis) : SECTIONS);
  }

  /** The sections that it does not share with another market. In the rest, all that is referred to is the same too. */
  sectionsUnlike(other: Market): Section[] {
    return SECTIONS.filter((section) => this.#tables[section] !== other.#tables[section]);
  }

  /** Works something out from the structure once, on first use. */
  memo<T>(key: unknown, compute: () => T): T {
    if (!this.#derived.has(key)) this.#derived.set(key, compute());
    return this.#derived.get(key) as T;
  }

  get<S extends Section>(section: S, id: string): Sections[S] | undefined {
    return this.#tables[section].byId.get(id);
  }

  all<S extends Section>(section: S): readonly Sections[S][] {
    return this.#tables[section].all;
  }

  /** A code that a datahub shares gives its DSO. */
  byCode<S extends CodedSection>(section: S, code: Code): Sections[S] | undefined {
    return this.#tables[section].byCode(code);
  }

  /** A party as an inbound message may name it: by its code, or else by its alternative code. */
  partyByAnyCode(code: Code): Party | undefined {
    return (
      this.byCode('parties', code) ?? this.all('parties').find((party) => hasAlternativeCode(party, code))
    );
  }

  /** The entries of a section that refer to `owner`, at any time. */
  within<S extends Section>(section: S, owner: Entity): readonly Sections[S][] {
    return this.#tables[section].within(owner);
  }
}

export const hasCode = (entity: Code, { code, codingScheme }: Code): boolean =>
  entity.code === code && entity.codingScheme === codingScheme;

export const hasAlternativeCode = (party: Party, { code, codingScheme }: Code): boolean =>
  party.alternativeCode === code && party.alternativeCodingScheme === codingScheme;
