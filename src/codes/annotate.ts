import { listOfElement, nameOf } from './naming.js';

/** An element on a line of its own, with its value in `v` or as text. */
const LEAF = /^\s*<(?:[\w.-]+:)?([\w.]+)([^<>]*?)(?:\/>|>([^<>]*)<\/[^<>]+>)$/;

const attribute = (attributes: string, name: string): string | undefined =>
  new RegExp(`\\s${name}="([^"]*)"`).exec(attributes)?.[1];

/** Our own indented XML, with a comment after each code that names it. Other text stays as it is. */
export function withCodeComments(xml: string): string {
  let requested = '';
  const annotated = xml.split('\n').map((line) => {
    const [, element, attributes, text] = LEAF.exec(line) ?? [];
    if (!element) return line;
    const value = attribute(attributes, 'v') ?? text ?? '';
    if (element === 'RequestedAttribute') requested = value;
    const name =
      nameOf('codingScheme', attribute(attributes, 'codingScheme') ?? '') ??
      nameOf(listOfElement(element === 'RequestedAttributeValue' ? requested : element), value);
    return name ? `${line} <!-- ${name} -->` : line;
  });
  return annotated.join('\n');
}
