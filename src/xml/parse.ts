/// <reference lib="es2024.string" />
import { XmlError } from './element.js';
import type { Taker, XmlElement } from './element.js';
import { parseAnyXml } from './parse-any.js';
import { parsePlainXml } from './parse-plain.js';
import { withLineFeeds } from './place.js';
import { MAX_ELEMENTS } from './tree-limits.js';

export { MAX_ELEMENTS };

/** The tree of well-formed XML with sound namespaces and no DOCTYPE. Throws an XmlError on any other. */
export function parseXml(xml: string, maxElements: number = MAX_ELEMENTS, take?: Taker): XmlElement {
  if (!/\S/.test(xml)) throw new XmlError('There is no XML: the content is empty');
  // saxes would let half a surrogate pair swallow the next character, and is slow over many CRLFs.
  const text = withLineFeeds(xml.toWellFormed());
  return parsePlainXml(text, maxElements, take) ?? parseAnyXml(text, maxElements, take);
}
