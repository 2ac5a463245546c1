import { escapeXml } from './escape.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** An element to write. Undefined children and attributes are left out. */
export interface XmlNode {
  name: string;
  attributes?: Attributes;
  content?: string | readonly (XmlNode | undefined)[];
}

/** A part of a large document, as text or as UTF-8. */
export type Piece = string | Buffer;

export function node(name: string, content?: XmlNode['content'], attributes?: Attributes): XmlNode {
  return { name, attributes, content };
}

export function writeAttributes(attributes: Attributes = {}): string {
  let text = '';
  for (const name in attributes) {
    const value = attributes[name];
    if (value !== undefined) text += ` ${name}="${escapeXml(value)}"`;
  }
  return text;
}

/** Writes elements one a line, indented by `depth`, each name with `prefix` before it. */
export function writeNodes(nodes: readonly (XmlNode | undefined)[], depth = 0, prefix = ''): string {
  const indent = '  '.repeat(depth);
  let text = '';
  for (const element of nodes) {
    if (!element) continue;
    const { content } = element;
    const name = prefix + element.name;
    text += `${indent}<${name}${writeAttributes(element.attributes)}`;
    if (content === undefined) text += ' />\n';
    else if (typeof content === 'string') text += `>${escapeXml(content)}</${name}>\n`;
    else text += `>\n${writeNodes(content, depth + 1, prefix)}${indent}</${name}>\n`;
  }
  return text;
}
