/** An element with its namespace resolved. Prefixes are gone, so they cannot matter. */
export interface XmlElement {
  name: string;
  namespace: string;
  /** By local name, or by `{namespace}name` where the attribute has a prefix. */
  attributes: Readonly<Record<string, string | undefined>>;
  children: XmlElement[];
  /** The element's own text, untrimmed. White space alone between children is dropped. */
  text: string;
  line: number;
}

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
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }

  /** The message with its line, as a sentence. */
  get located(): string {
    return `${this.line ? `Line ${this.line}: ` : ''}${this.message.replace(/\.?$/, '.')}`;
  }
}
