import type { Where } from './place.js';

/** An element with its namespace resolved. Prefixes are gone, so they cannot matter. */
export interface XmlElement {
  name: string;
  namespace: string;
  /** By local name, or by `{namespace}name` where the attribute has a prefix. */
  attributes: Readonly<Record<string, string | undefined>>;
  children: XmlElement[];
  /** The element's own text, untrimmed. White space alone between children is dropped. */
  text: string;
  /** Where its start tag is. `xml/place.ts` turns this into a line and a column. */
  offset: number;
}

/**
 * Is offered each element but the root as it closes, while `parent` and `root` have no children yet. An element that
 * it takes is left out of the tree, so it must not take a first child. A parser may start over, with new elements.
 */
export type Taker = (element: XmlElement, parent: XmlElement, root: XmlElement) => boolean;

// Most elements have no children, and many no attributes. Sharing these spares the garbage collector.
export const NO_ATTRIBUTES = Object.freeze({});
export const NO_CHILDREN = Object.freeze([]) as never[] as XmlElement[];

/** The first child with this name. Without `namespace`, any namespace will do. */
export function child(
  parent: XmlElement | undefined,
  name: string,
  namespace?: string,
): XmlElement | undefined {
  return parent?.children.find((el) => el.name === name && (namespace ?? el.namespace) === el.namespace);
}

export function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((element) => element.name === name) ?? [];
}

/** XML that cannot be read, or that does not fit its schema. */
export class XmlError extends Error {
  /** `message` is what a service may put on the wire. `explanation` goes beside it, and may say more. */
  constructor(
    message: string,
    readonly where?: Where,
    readonly explanation: string = asSentence(message),
  ) {
    super(message);
  }
}

export const asSentence = (text: string): string => (/[.?]$/.test(text) ? text : `${text}.`);
