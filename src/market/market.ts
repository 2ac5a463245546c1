import type { Source } from '../input/source.js';
import type { Code } from '../codes/codes.js';
import { checkConsistency } from './consistency.js';
import type { CodedSection, Entity, Party, Section, Sections, Tables } from './entities.js';
import { FIELDS } from './fields.js';
import type { Field } from './fields.js';
import { link } from './link.js';
import type { MarketFile } from './market-file.js';

const codeKey = ({ code, codingScheme }: Code): string => `${codingScheme} ${code}`;

/** The market's structure, linked and indexed. It never changes, so sandboxes can share one. */
export class Market {
  readonly file: MarketFile;
  readonly #tables: Tables;
  readonly #derived = new Map<unknown, unknown>();

  /** Throws an InputError that places each mistake. */
  constructor(source: Source<MarketFile>) {
    this.file = source.data;
    this.#tables = link(source);
    checkConsistency(this, source);
  }

  /** Works something out from the structure once, on first use. */
  memo<T>(key: unknown, compute: () => T): T {
    if (!this.#derived.has(key)) this.#derived.set(key, compute());
    return this.#derived.get(key) as T;
  }

  get<S extends Section>(section: S, id: string): Sections[S] | undefined {
    return this.#tables[section].get(id);
  }

  all<S extends Section>(section: S): readonly Sections[S][] {
    return this.memo(this.#tables[section], () => [...this.#tables[section].values()]);
  }

  /** A code that a datahub shares gives its DSO. */
  byCode<S extends CodedSection>(section: S, code: Code): Sections[S] | undefined {
    const index = this.memo(`${section} by code`, () => {
      const isHub = (entity: Entity): number => Number(Boolean((entity as Partial<Party>).actsFor));
      const entities = this.all(section)
        .toReversed()
        .sort((a, b) => isHub(b) - isHub(a));
      return new Map(entities.map((entity) => [codeKey(entity), entity]));
    });
    return index.get(codeKey(code));
  }

  /** A party as an inbound message may name it: by its code, or else by its alternative code. */
  partyByAnyCode(code: Code): Party | undefined {
    return (
      this.byCode('parties', code) ?? this.all('parties').find((party) => hasAlternativeCode(party, code))
    );
  }

  /** The entries of a section that refer to `owner`, at any time. */
  within<S extends Section>(section: S, owner: Entity): readonly Sections[S][] {
    const index = this.memo(`${section} by owner`, () => {
      const byOwner = new Map<unknown, Sections[S][]>();
      const fields = Object.entries<Field>(FIELDS[section]).filter(([, field]) => 'section' in field);
      for (const entity of this.all(section)) {
        const owners = fields.flatMap(([key, { kind }]): unknown => {
          const value: unknown = Reflect.get(entity, key);
          return kind === 'relation' ? (value as { value: Entity }[]).map((step) => step.value) : value;
        });
        for (const each of new Set(owners)) {
          const list = byOwner.get(each) ?? [];
          if (list.push(entity) === 1) byOwner.set(each, list);
        }
      }
      return byOwner;
    });
    return index.get(owner) ?? [];
  }
}

export const hasCode = (entity: Code, { code, codingScheme }: Code): boolean =>
  entity.code === code && entity.codingScheme === codingScheme;

export const hasAlternativeCode = (party: Party, { code, codingScheme }: Code): boolean =>
  party.alternativeCode === code && party.alternativeCodingScheme === codingScheme;
