import { assetPath } from '../input/assets.js';
import type { XmlElement } from '../xml/element.js';
import { outlineOf, validateXml } from '../xml/schema.js';
import type { Format } from './model.js';

const MAX_IGNORED_NAMES = 10;

export const rootKey = ({ namespace, root }: Pick<Format, 'namespace' | 'root'>): string =>
  `{${namespace}}${root}`;

const ownSchema = (name: string): string => assetPath('dist', 'schemas', name);

/** The names that our schema for a format declares, with those of the parts that such schemas share. */
export const declaredElements = ({ schema }: Format): Set<string> =>
  new Set([schema, 'entsoe.xsd', 'ebix.xsd'].flatMap((name) => [...outlineOf(ownSchema(name)).elements]));

/** The first element of each name that our schema has never heard of. */
function unknownElements(root: XmlElement, format: Format): XmlElement[] {
  const known = declaredElements(format);
  const unknown = new Map<string, XmlElement>();
  const visit = (parent: XmlElement): void => {
    for (const element of parent.children) {
      if (known.has(element.name)) visit(element);
      else if (unknown.size < MAX_IGNORED_NAMES && !unknown.has(element.name))
        unknown.set(element.name, element);
    }
  };
  visit(root);
  return [...unknown.values()];
}

/**
 * Throws an XmlError unless the document fits the user's own schema for it, or else ours. Where ours is a
 * reconstruction, elements that it lacks are passed over, and returned.
 */
export async function checkSchema(
  xml: string,
  root: XmlElement,
  format: Format,
  schemas: Readonly<Record<string, string>>,
): Promise<XmlElement[]> {
  const official = schemas[rootKey(format)] as string | undefined;
  const ignored = official || format.isCertain ? [] : unknownElements(root, format);
  const names = new Set(ignored.map(({ name }) => name));
  await validateXml(xml, official ?? ownSchema(format.schema), { ignored: names });
  return ignored;
}
