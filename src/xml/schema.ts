import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as FastXmlParser from 'fast-xml-parser';
import { decodeXml } from './decode.js';
import type { XmlElement } from './element.js';
import { findViolation } from './libxml2.js';
import { parseXml } from './parse.js';
import type { Subject } from './violation/explain.js';

const outlines = new Map<string, Outline>();

/** Throws the first way in which XML that parseXml has read breaks the schema in `file`. */
export async function validateXml(
  xml: string,
  file: string,
  subject: Subject,
  wholeTree = (): XmlElement => subject.root,
): Promise<void> {
  const violation = await findViolation(xml, file, subject);
  if (!violation) return;
  const { explainViolation } = await import('./violation/explain.js');
  throw explainViolation(violation, file, { ...subject, root: wholeTree() });
}

interface Outline {
  namespace: string;
  /** Every element name that the file declares, at any depth. */
  elements: Set<string>;
  roots: Set<string>;
}

export function outlineOf(file: string): Outline {
  let outline = outlines.get(file);
  if (outline) return outline;
  const { XMLParser } = createRequire(import.meta.url)('fast-xml-parser') as typeof FastXmlParser;
  const found: Outline = (outline = { namespace: '', elements: new Set(), roots: new Set() });
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    removeNSPrefix: true,
    processEntities: false,
    updateTag(tag, path, attributes: Record<string, string> | undefined) {
      if (tag === 'schema') found.namespace = attributes?.targetNamespace ?? '';
      if (tag === 'element' && attributes?.name) {
        found.elements.add(attributes.name);
        if (String(path).split('.').length === 2) found.roots.add(attributes.name);
      }
      return tag;
    },
  });
  const xml = decodeXml(readFileSync(file));
  try {
    parser.parse(xml);
  } catch (error) {
    // The library's words name no cause, and ours do.
    parseXml(xml);
    throw error;
  }
  outlines.set(file, outline);
  return outline;
}
