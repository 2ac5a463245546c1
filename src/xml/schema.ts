import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type * as FastXmlParser from 'fast-xml-parser';
import { InputError, messageOf } from '../input/input-error.js';
import { describeFileError } from '../input/read-file.js';
import { decodeXml } from './decode.js';
import { findSchemaFault, findViolation } from './libxml2.js';
import type { Subject } from './violation/explain.js';

const outlines = new Map<string, Outline>();

/** Throws the first way in which XML that parseXml has read breaks the schema in `file`. */
export async function validateXml(xml: string, file: string, subject: Subject): Promise<void> {
  const violation = await findViolation(xml, file, subject);
  if (violation) throw (await import('./violation/explain.js')).explainViolation(violation, file, subject);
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
  new XMLParser({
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
  }).parse(decodeXml(readFileSync(file)));
  outlines.set(file, outline);
  return outline;
}

/** The schemas below `folder` that declare a wanted root, by `{namespace}root`. Each is known to compile. */
export async function findSchemas(
  folder: string,
  isWanted: (root: string) => boolean,
): Promise<Record<string, string>> {
  let names: string[];
  try {
    names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => /\.xsd$/i.test(name));
  } catch (error) {
    throw new InputError({
      file: folder,
      message: `cannot be read as a folder: ${describeFileError(error)}`,
    });
  }
  const schemas: Record<string, string> = {};
  for (const name of names.sort()) {
    const file = resolve(folder, name);
    try {
      const { namespace, roots } = outlineOf(file);
      for (const root of [...roots].map((element) => `{${namespace}}${element}`).filter(isWanted)) {
        if (root in schemas) continue;
        const fault = await findSchemaFault(file);
        if (fault) throw new Error(fault.message);
        schemas[root] = file;
      }
    } catch (error) {
      const message = `is not a usable schema: ${messageOf(error).split('\n')[0]}`;
      throw new InputError({ file: join(folder, name), message });
    }
  }
  return schemas;
}
