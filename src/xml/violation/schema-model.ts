// Reads just enough of a schema to say what it wants at one place. It decides nothing: libxml2 has done that.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { child, children } from '../element.js';
import type { XmlElement } from '../element.js';
import { parseXml } from '../parse.js';
import { readSchema } from '../schema-files.js';

/** Schemas can derive types from each other without end only if they are broken, but a user's may be. */
const MAX_DEPTH = 20;

export interface ValueType {
  /** The built-in type that it comes from, such as `decimal`. */
  base: string;
  facets: Partial<Record<string, string>>;
  choices: string[];
}

export interface ElementType {
  children: { name: string; isRequired: boolean; max: number; type(): ElementType }[];
  attributes: { name: string; isRequired: boolean; type: ValueType }[];
  text?: ValueType;
}

/** A part of a schema, with what the prefixes in its file stand for. */
interface Part {
  node: XmlElement;
  prefixes: ReadonlyMap<string, string>;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
const partsOf = ({ node, prefixes }: Part): Part[] => node.children.map((it) => ({ node: it, prefixes }));
const partOf = (part: Part, name: string): Part | undefined =>
  partsOf(part).find(({ node }) => node.name === name);

/** Undefined for an address on a network, and for a location that is no path. */
function fileAt(location: string, from: string): string | undefined {
  try {
    const url = new URL(location, pathToFileURL(from));
    return url.protocol === 'file:' ? fileURLToPath(url) : undefined;
  } catch {
    return undefined;
  }
}

class SchemaModel {
  /** By kind, namespace and name. */
  readonly #globals = new Map<string, Part>();
  readonly #files = new Set<string>();

  constructor(file: string) {
    this.#read(file, '');
  }

  /** The type of the last of `elements`, of which the first is a root and each holds the next. */
  typeOf([root, ...rest]: readonly XmlElement[]): ElementType | undefined {
    const declaration = this.#globals.get(`element {${root.namespace}}${root.name}`);
    return rest.reduce<ElementType | undefined>(
      (type, { name }) => type?.children.find((it) => it.name === name)?.type(),
      declaration && this.#elementType(declaration),
    );
  }

  #read(file: string, includedIn: string): void {
    if (this.#files.size === this.#files.add(`${includedIn} ${file}`).size) return;
    let text: string;
    let root: XmlElement;
    try {
      root = parseXml((text = readSchema(file).toString()));
    } catch {
      // The explanation then has libxml2's words alone to go by.
      return;
    }
    const namespace = root.attributes.targetNamespace ?? includedIn;
    const prefixes = new Map([['', namespace]]);
    for (const [, prefix = '', , uri] of text.matchAll(/\sxmlns(?::([\w.-]+))?\s*=\s*(["'])(.*?)\2/g))
      prefixes.set(prefix, uri);
    for (const node of root.children) {
      const { name, schemaLocation } = node.attributes;
      if (name) this.#globals.set(`${node.name} {${namespace}}${name}`, { node, prefixes });
      else if (schemaLocation) {
        const other = fileAt(schemaLocation, file);
        if (other) this.#read(other, node.name === 'import' ? '' : namespace);
      }
    }
  }

  #global({ prefixes }: Part, kind: string, name: string | undefined): Part | undefined {
    if (!name) return undefined;
    const prefix = name.slice(0, Math.max(name.indexOf(':'), 0));
    return this.#globals.get(`${kind} {${prefixes.get(prefix)}}${localName(name)}`);
  }

  /** The simple type that `owner` names, or else holds. */
  #valueType(owner: Part, name: string | undefined, depth = 0): ValueType {
    const simple = name ? this.#global(owner, 'simpleType', name) : partOf(owner, 'simpleType');
    if (simple && depth < MAX_DEPTH) return this.#simpleType(simple, depth + 1);
    return { base: localName(name ?? 'string'), facets: {}, choices: [] };
  }

  #simpleType(simple: Part, depth: number): ValueType {
    const restriction = partOf(simple, 'restriction');
    if (restriction)
      return restrict(
        this.#valueType(restriction, restriction.node.attributes.base, depth),
        restriction.node,
      );
    const union = partOf(simple, 'union');
    if (!union) return { base: 'list', facets: {}, choices: [] };
    const names = union.node.attributes.memberTypes?.match(/\S+/g) ?? [];
    const members = [
      ...names.map((name) => this.#valueType(union, name, depth)),
      ...partsOf(union).flatMap((it) => (it.node.name === 'simpleType' ? this.#simpleType(it, depth) : [])),
    ];
    const choices = members.flatMap((member) => member.choices);
    return choices.length > 0 ? { ...members[0], choices: [...new Set(choices)] } : members[0];
  }

  #elementType(declaration: Part): ElementType {
    const { type: name } = declaration.node.attributes;
    const complex = name
      ? this.#global(declaration, 'complexType', name)
      : partOf(declaration, 'complexType');
    const type: ElementType = { children: [], attributes: [] };
    if (complex) this.#add(type, complex, true, 1, 0);
    else type.text = this.#valueType(declaration, name);
    type.text &&= fixedBy(type.text, declaration.node);
    return type;
  }

  /** Adds what the parts in `holder` declare. `isRequired` and `max` are those of the groups around them. */
  #add(type: ElementType, holder: Part, isRequired: boolean, max: number, depth: number): void {
    if (depth > MAX_DEPTH) return;
    for (const part of partsOf(holder)) {
      const { name: kind, attributes } = part.node;
      const { ref, base, use, minOccurs, maxOccurs = '1' } = attributes;
      const target = this.#global(part, kind, ref) ?? part;
      const name = target.node.attributes.name ?? localName(ref ?? '');
      const isNeeded = isRequired && minOccurs !== '0' && holder.node.name !== 'choice';
      const most = max * (maxOccurs === 'unbounded' ? Infinity : Number(maxOccurs));
      if (kind === 'element') {
        type.children.push({ name, isRequired: isNeeded, max: most, type: () => this.#elementType(target) });
      } else if (kind === 'attribute') {
        const inherited = type.attributes.find((it) => it.name === name);
        type.attributes = type.attributes.filter((it) => it !== inherited);
        const value = fixedBy(this.#valueType(target, target.node.attributes.type), part.node);
        if (use !== 'prohibited') type.attributes.push({ name, isRequired: use === 'required', type: value });
      } else if (kind !== 'annotation' && kind !== 'simpleType') {
        const parent = this.#global(part, 'complexType', base);
        if (parent) this.#add(type, parent, true, 1, depth + 1);
        else if (holder.node.name === 'simpleContent' && base) type.text = this.#valueType(part, base);
        if (kind === 'restriction') {
          type.children = [];
          type.text &&= restrict(type.text, part.node);
        }
        this.#add(type, target, isNeeded, most, depth + 1);
      }
    }
  }
}

function restrict(type: ValueType, restriction: XmlElement): ValueType {
  const valuesOf = (name: string): string[] =>
    children(restriction, name).map(({ attributes }) => attributes.value ?? '');
  const facets = { ...type.facets };
  for (const { name, attributes } of restriction.children) facets[name] = attributes.value;
  if (child(restriction, 'pattern')) facets.pattern = valuesOf('pattern').join('|');
  return {
    base: type.base,
    facets,
    choices: child(restriction, 'enumeration') ? valuesOf('enumeration') : type.choices,
  };
}

const fixedBy = (type: ValueType, { attributes: { fixed } }: XmlElement): ValueType =>
  fixed === undefined ? type : { ...type, choices: [fixed] };

const models = new Map<string, SchemaModel>();

export function modelOf(file: string): SchemaModel {
  const model = models.get(file) ?? new SchemaModel(file);
  models.set(file, model);
  return model;
}
