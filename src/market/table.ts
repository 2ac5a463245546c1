import type { Code } from '../codes/codes.js';
import type { Timeline } from '../time/timeline.js';
import type { Entity, Party, Section, Sections } from './entities.js';
import { referencesOf } from './fields.js';

const codeKey = ({ code, codingScheme }: Code): string => `${codingScheme} ${code}`;

/** The linked entries of one section. Its indexes are made on first use, and markets that agree on it share it. */
export class Table<T extends Entity> {
  #all: readonly T[] | undefined;
  #byCode: Map<string, T> | undefined;
  #byOwner: Map<Entity, T[]> | undefined;

  constructor(
    private readonly section: Section,
    readonly byId: ReadonlyMap<string, T>,
  ) {}

  get all(): readonly T[] {
    return (this.#all ??= [...this.byId.values()]);
  }

  byCode(code: Code): T | undefined {
    if (!this.#byCode) {
      const isHub = (entity: Entity): number => Number(Boolean((entity as Partial<Party>).actsFor));
      const entities = this.all.toReversed().sort((a, b) => isHub(b) - isHub(a)) as (T & Code)[];
      this.#byCode = new Map(entities.map((entity) => [codeKey(entity), entity]));
    }
    return this.#byCode.get(codeKey(code));
  }

  within(owner: Entity): readonly T[] {
    return (this.#byOwner ??= this.#indexByOwner()).get(owner) ?? [];
  }

  #indexByOwner(): Map<Entity, T[]> {
    const byOwner = new Map<Entity, T[]>();
    const add = (owner: Entity, entity: T): void => {
      const list = byOwner.get(owner);
      if (!list) byOwner.set(owner, [entity]);
      else if (list.at(-1) !== entity) list.push(entity);
    };
    const references = referencesOf(this.section);
    for (const entity of this.all) {
      for (const { key, kind } of references) {
        const held: unknown = Reflect.get(entity, key);
        if (kind === 'relation') for (const { value } of held as Timeline<Entity>) add(value, entity);
        else if (kind === 'references') for (const owner of held as Entity[]) add(owner, entity);
        else if (held) add(held as Entity, entity);
      }
    }
    return byOwner;
  }
}

export type Tables = { [S in Section]: Table<Sections[S]> };
