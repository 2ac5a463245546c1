import { ACTIVE_ENERGY } from '../codes/codes.js';
import { codeNamed, codesOf, describeValue, listOfElement } from '../codes/naming.js';
import { assetPath } from '../input/assets.js';
import { nearest } from '../text/suggest.js';
import { child } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';
import { outlineOf, validateXml } from '../xml/schema.js';
import type { Vocabulary } from '../xml/violation/value-form.js';
import type { Format } from './model.js';

const MAX_IGNORED_NAMES = 10;

export const rootKey = ({ namespace, root }: Pick<Format, 'namespace' | 'root'>): string =>
  `{${namespace}}${root}`;

const ownSchema = (name: string): string => assetPath('dist', 'schemas', name);

/** The names that our schema for a format declares, with those of the parts that such schemas share. */
export const declaredElements = ({ schema }: Format): Set<string> =>
  new Set([schema, 'entsoe.xsd', 'ebix.xsd'].flatMap((name) => [...outlineOf(ownSchema(name)).elements]));

const VOCABULARY: Vocabulary = {
  codesOf(name) {
    if (/^product$/i.test(name)) return [ACTIVE_ENERGY];
    const list = listOfElement(name);
    return list ? codesOf(list) : [];
  },
  describe: describeValue,
  codeNamed(name, text) {
    const list = listOfElement(name);
    return list && codeNamed(list, text);
  },
};

/** An element that our schema lacks. */
export interface IgnoredElement {
  name: string;
  offset: number;
  /** The element that it is most likely a slip for. */
  meant?: string;
}

/** The first element of each name that our schema has never heard of, each after the elements around it. */
function unknownElements(root: XmlElement, format: Format): Map<string, XmlElement[]> {
  const known = declaredElements(format);
  const unknown = new Map<string, XmlElement[]>();
  const around: XmlElement[] = [];
  const visit = (parent: XmlElement): void => {
    around.push(parent);
    for (const element of parent.children) {
      if (!known.has(element.name)) {
        if (unknown.size < MAX_IGNORED_NAMES && !unknown.has(element.name))
          unknown.set(element.name, [...around, element]);
      } else if (element.children.length > 0) visit(element);
    }
    around.pop();
  };
  visit(root);
  return unknown;
}

async function withSuggestions(unknown: XmlElement[][], schema: string): Promise<IgnoredElement[]> {
  const model = (await import('../xml/violation/schema-model.js')).modelOf(schema);
  return unknown.map((chain) => {
    const [parent, { name, offset, children }] = chain.slice(-2);
    const declared = model.typeOf(chain.slice(0, -1))?.children ?? [];
    const open = declared.filter((it) => it.max > 1 || !child(parent, it.name));
    // A name that is not even close, as TimeSeries for ScheduleTimeSeries, is known by what it holds.
    const alike = open.filter((it) => {
      const parts = it.type()?.children.map((part) => part.name) ?? [];
      return children.length > 0 && children.every((part) => parts.includes(part.name));
    });
    const names = open.map((it) => it.name);
    return { name, offset, meant: nearest(name, names) ?? (alike.length === 1 ? alike[0].name : undefined) };
  });
}

interface LargeDocument {
  /** For a `root` that lacks repeated points, which an explanation needs. */
  wholeTree?: () => XmlElement;
  /** A quicker way to pass. Only the whole text tells which mistake is the first. */
  isValidInSlices?: (schema: string, ignored: ReadonlySet<string>) => Promise<boolean>;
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
  { wholeTree, isValidInSlices }: LargeDocument = {},
): Promise<IgnoredElement[]> {
  const official = schemas[rootKey(format)] as string | undefined;
  const schema = official ?? ownSchema(format.schema);
  const unknown =
    official || format.isCertain ? new Map<string, XmlElement[]>() : unknownElements(root, format);
  const subject = { root, ignored: new Set(unknown.keys()), vocabulary: VOCABULARY };
  // A user's schema may count or compare what lies in different slices.
  const isValid = !official && (await isValidInSlices?.(schema, subject.ignored));
  if (!isValid) await validateXml(xml, schema, subject, wholeTree);
  return unknown.size > 0 ? withSuggestions([...unknown.values()], schema) : [];
}
