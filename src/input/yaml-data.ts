import type { Alias, Pair, ParsedNode, Scalar, YAMLMap } from 'yaml';
import { quote } from '../text/suggest.js';
import { yaml } from './yaml-library.js';

const MAX_EXPANSIONS = 100;
const MAX_DEPTH = 32;
export const TOO_DEEP = `nests deeper than ${MAX_DEPTH} levels`;
export const QUOTE_PASSWORD = 'Put a password that holds punctuation in single quotes';

type Entry = Pair<ParsedNode, ParsedNode | null>;
type Mapping = Record<string, unknown>;

interface Anchor {
  /** Undefined until its node has been read. */
  value?: { data: unknown; length: number; height: number; aliases: Anchor[] };
  expansions: number;
}

const isMapping = (data: unknown): data is Mapping =>
  typeof data === 'object' && data !== null && Object.getPrototypeOf(data) === Object.prototype;

/** Numbers and booleans stay as they were typed. */
const dataOf = ({ value, source }: Scalar): unknown =>
  typeof value === 'number' || typeof value === 'boolean' ? source : value;

export const isPlainPassword = (entry: Pair | undefined): boolean =>
  yaml().isScalar(entry?.key) &&
  entry.key.value === 'password' &&
  yaml().isScalar(entry.value) &&
  entry.value.type === 'PLAIN';

/**
 * Turns YAML nodes into data in one pass. The library's own conversion searches the whole document for each
 * alias, and reads an anchor again for each merge.
 */
export class YamlData {
  /** Passwords that an alias may have put elsewhere too. */
  readonly sharedPasswords = new Set<string>();
  readonly #anchors = new Map<string, Anchor>();
  /** The anchor of each alias so far. */
  readonly #aliases: Anchor[] = [];
  /** The characters that aliases have added, and the deepest level in the node being read. */
  #added = 0;
  #deepest = 0;

  constructor(
    readonly maxAddedBytes: number,
    readonly refuse: (offset: number | undefined, message: string) => never,
  ) {}

  /** `isSecret` says that the node stands where a password should, so that no message may quote it. */
  read(node: ParsedNode | null, depth = 0, isSecret = false): unknown {
    if (!node) return null;
    if (yaml().isAlias(node)) return this.#expand(node, depth);
    if (!node.anchor) return this.#content(node, depth, isSecret);
    const anchor: Anchor = { expansions: 0 };
    this.#anchors.set(node.anchor, anchor);
    const [added, deepest, firstAlias] = [this.#added, this.#deepest, this.#aliases.length];
    this.#deepest = depth;
    const data = this.#content(node, depth, isSecret);
    const length = node.range[1] - node.range[0] + this.#added - added;
    anchor.value = { data, length, height: this.#deepest - depth, aliases: this.#aliases.slice(firstAlias) };
    this.#deepest = Math.max(deepest, this.#deepest);
    return data;
  }

  #reach(depth: number, offset: number): void {
    if (depth > MAX_DEPTH) this.refuse(offset, TOO_DEEP);
    this.#deepest = Math.max(this.#deepest, depth);
  }

  #expand({ source, range: [offset] }: Alias.Parsed, depth: number): unknown {
    // The alias is not named, since it may be a password that starts with a star.
    const anchor =
      this.#anchors.get(source) ??
      this.refuse(offset, 'has an alias with no anchor before it. Put text that starts with * in quotes');
    const { data, length, height } = anchor.value ?? this.refuse(offset, 'an alias refers to its own parent');
    this.#reach(depth + height, offset);
    if ((this.#added += length) > this.maxAddedBytes)
      this.refuse(offset, `has aliases that stand for more than ${this.maxAddedBytes / 2 ** 20} MB in all`);
    this.#count(anchor, offset);
    this.#aliases.push(anchor);
    return data;
  }

  #count(anchor: Anchor, offset: number): void {
    if (++anchor.expansions > MAX_EXPANSIONS)
      this.refuse(offset, `expands aliases more than ${MAX_EXPANSIONS} times for one anchor`);
    for (const inner of anchor.value?.aliases ?? []) this.#count(inner, offset);
  }

  #content(node: Exclude<ParsedNode, Alias.Parsed>, depth: number, isSecret: boolean): unknown {
    if (yaml().isScalar(node)) {
      // YAML has taken all of such a password for a tag or an anchor.
      if (isSecret && (node.tag ?? node.anchor) && !node.source)
        this.refuse(node.range[0], `a password starts with ! or &. ${QUOTE_PASSWORD}`);
      return dataOf(node);
    }
    this.#reach(depth + 1, node.range[0]);
    if (yaml().isMap(node)) return this.#mapping(node, depth + 1, isSecret);
    // The tags !!omap and !!pairs put bare pairs in a list.
    return (node.items as (ParsedNode | Entry)[]).map((item) =>
      yaml().isPair(item)
        ? this.refuse(node.range[0], 'has a list with a tag. Remove the tag')
        : this.read(item, depth + 1, isSecret),
    );
  }

  #mapping({ items, range, flow }: YAMLMap.Parsed, depth: number, isSecret: boolean): Mapping {
    const mapping: Mapping = {};
    const seen = new Set<string>();
    for (const [index, { key, value }] of items.entries()) {
      if (!yaml().isScalar(key)) return this.refuse(range[0], 'has a key that is not plain text');
      const refuse = (message: string): never => this.refuse(key.range[0], message);
      const { source } = key;
      if (flow && !value && isPlainPassword(items[index - 1]))
        refuse(`a comma ends the password here. ${QUOTE_PASSWORD}`);
      if (/^password[:=]/i.test(source) || (!value && /^password\s/i.test(source)))
        refuse('expected "password: value" here, with an ordinary space after the colon');
      if (seen.has(source)) refuse(`${isSecret ? 'a key' : `the key ${quote(source)}`} is there twice`);
      if (source === '__proto__') refuse('the key "__proto__" is not allowed');
      seen.add(source);
      const name = this.read(key, depth);
      const data = this.read(value, depth, isSecret || name === 'password');
      if (name === 'password' && typeof data === 'string' && (yaml().isAlias(value) || value?.anchor))
        this.sharedPasswords.add(data);
      if (typeof name !== 'symbol') mapping[typeof name === 'string' ? name : source] = data;
      else {
        // The merge key. What the mapping says itself wins, and then the first source.
        for (const merged of [data].flat()) {
          if (!isMapping(merged)) return refuse('<< must be given a mapping, or a list of mappings');
          for (const each in merged) if (!Object.hasOwn(mapping, each)) mapping[each] = merged[each];
        }
      }
    }
    return mapping;
  }
}
