import * as z from 'zod';
import { FIELDS } from '../fields.js';
import type { Field } from '../fields.js';
import type { Entry } from '../market-file.js';
import { PACKAGE_ROLES } from '../packages.js';
import { marketPatchSchema } from '../schema.js';

type Shape = z.core.JSONSchema.BaseSchema;

/** One key of an entry. A key inside a mapping has dots in its name, as in `channels.sftp.username`. */
export interface Column {
  name: string;
  path: string[];
  /** That of its value, or of each value in its list. A structure can only be written as JSON. */
  type: 'text' | 'number' | 'boolean' | 'structure';
  takesOne: boolean;
  /** Whether it takes a list of values without dates. */
  takesList: boolean;
  /** Where it takes a list of dated steps, the key of their value. Periods have none, and so the empty string. */
  stepKey?: string;
  /** Whether it needs a value whenever its entry is valid. */
  isNeeded: boolean;
  /** Whether it holds the ids of other entries. */
  isReference: boolean;
  /** Whether these words, which only spaces separate, are the items of its list. */
  accepts(words: string[]): boolean;
}

export interface Sheet {
  columns: Column[];
  /** Whether `from` and `to` are the entry's own. Otherwise they date only its dated keys, such as roles. */
  hasValidity: boolean;
  hasDates: boolean;
  /** Whether its ids are what clients send, and so must stay exactly as they are written. */
  hasUsernames: boolean;
}

export const DATE_KEYS = ['from', 'to'] as const;

const isDateKey = (key: string): boolean => DATE_KEYS.some((it) => it === key);

function alternativesOf(shape: unknown): Shape[] {
  if (typeof shape !== 'object' || shape === null) return [];
  const { anyOf, oneOf, type } = shape as Shape;
  if (Array.isArray(type)) return type.flatMap((it: unknown) => alternativesOf({ ...shape, type: it }));
  return (anyOf ?? oneOf)?.flatMap(alternativesOf) ?? (type === 'null' ? [] : [shape as Shape]);
}

const scalarIn = (shapes: Shape[]): Shape | undefined =>
  shapes.find(({ type }) => type !== 'array' && type !== 'object');

function typeOf(shape: Shape | undefined): Column['type'] {
  if (!shape) return 'structure';
  return shape.type === 'number' || shape.type === 'integer'
    ? 'number'
    : shape.type === 'boolean'
      ? 'boolean'
      : 'text';
}

/** Sets a key of an entry, or a key inside one of its mappings. */
export function setAtPath(entry: Entry, [key, ...rest]: string[], value: unknown): Entry {
  const inner = typeof entry[key] === 'object' ? { ...entry[key] } : {};
  entry[key] = rest.length > 0 ? setAtPath(inner, rest, value) : value;
  return entry;
}

function columnsOf(section: string, mapping: Shape | undefined, parent: string[] = []): Column[] {
  return Object.entries(mapping?.properties ?? {}).flatMap(([key, shape]) => {
    const path = [...parent, key];
    const shapes = alternativesOf(shape);
    const items = shapes.flatMap((it) => alternativesOf(it.items));
    const step = items.find(({ properties }) => properties?.from && properties.to)?.properties;
    const stepKeys = Object.keys(step ?? {}).filter((it) => !isDateKey(it));
    const stepKey = step && stepKeys.length < 2 ? (stepKeys.at(0) ?? '') : undefined;
    const field = (FIELDS as Record<string, Record<string, Field> | undefined>)[section]?.[path.join('.')];
    const takesList = Boolean(scalarIn(items));
    const column: Column = {
      name: path.join('.'),
      path,
      type: typeOf(scalarIn([...shapes, ...items, ...alternativesOf(stepKey && step?.[stepKey])])),
      takesOne: Boolean(scalarIn(shapes)),
      takesList,
      stepKey,
      isNeeded: Boolean(field?.required ?? field?.continuous),
      isReference: field !== undefined && 'section' in field,
      accepts(words) {
        // "Consumption imbalance" reads as one name, though each of its words names a package.
        if (field?.kind === 'packages') return words.every((word) => word.toUpperCase() in PACKAGE_ROLES);
        const entry = setAtPath(
          {},
          path,
          words.map((word) => (takesList ? word : { [stepKey ?? '']: word })),
        );
        return marketPatchSchema.safeParse({ [section]: { id: entry } }).success;
      },
    };
    return [column, ...shapes.flatMap((it) => columnsOf(section, it, path))];
  });
}

function deriveSheets(): Map<string, Sheet> {
  const { properties = {} } = z.toJSONSchema(marketPatchSchema, { unrepresentable: 'any' });
  const sheets = new Map<string, Sheet>();
  for (const [section, shape] of Object.entries(properties)) {
    const entry = alternativesOf((shape as Shape).additionalProperties).find((it) => it.properties);
    if (!entry) continue;
    const all = columnsOf(section, entry);
    const columns = all.filter(({ name }) => !isDateKey(name));
    const hasValidity = columns.length < all.length;
    const hasDates = hasValidity || columns.some((it) => it.stepKey);
    sheets.set(section, { columns, hasValidity, hasDates, hasUsernames: section === 'users' });
  }
  return sheets;
}

let derived: Map<string, Sheet> | undefined;

/** The columns of each section. They come from the market's schema, so a new key needs no code here. */
export const sheets = (): ReadonlyMap<string, Sheet> => (derived ??= deriveSheets());
