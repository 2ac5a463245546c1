import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type * as FastXmlParser from 'fast-xml-parser';
import { XmlLibError, XsdValidator, xmlRegisterInputProvider } from 'libxml2-wasm';
import type { ErrorDetail, XmlDocument, XmlElement } from 'libxml2-wasm';
import { error as errorCollection } from 'libxml2-wasm/lib/libxml2.mjs';
import { InputError, messageOf } from '../input/input-error.js';
import { describeFileError } from '../input/read-file.js';
import { decodeXml } from './decode.js';
import { XmlError } from './element.js';
import { openDocument } from './parse.js';
import { SchemaFiles, readSchema } from './schema-files.js';

// Compiled schemas never change, so every sandbox in the process shares them.
// A validator points into its source, which must therefore stay alive.
const validators = new Map<string, { validator: XsdValidator; source: XmlDocument }>();
const outlines = new Map<string, Outline>();

// Set only while a schema compiles, so that no document can reach a file.
let files: SchemaFiles | undefined;
const unread: Buffer[] = [];

xmlRegisterInputProvider({
  match: (name) => files?.read(name) !== undefined,
  open: (name) => unread.push(files?.read(name) ?? Buffer.alloc(0)),
  read(handle, buffer) {
    const count = unread[handle - 1].copy(buffer);
    unread[handle - 1] = unread[handle - 1].subarray(count);
    return count;
  },
  close: () => true,
});

function validatorFor(file: string): XsdValidator {
  let compiled = validators.get(file);
  if (!compiled) {
    files = new SchemaFiles(file);
    try {
      const source = openDocument(readSchema(file).toString(), files.name);
      compiled = { source, validator: XsdValidator.fromDoc(source) };
    } finally {
      files = undefined;
      unread.length = 0;
    }
    validators.set(file, compiled);
  }
  return compiled.validator;
}

let stopsEarly = false;
let hasAbandoned = false;

/**
 * libxml2-wasm takes time by the square of the errors in a document: 7 s for 20,000. This makes validation
 * throw at the first one, through the library's own code. That leaks, so it is for a worker that then ends.
 */
export function stopAtFirstSchemaError(): void {
  stopsEarly = true;
}

export const hasAbandonedValidation = (): boolean => hasAbandoned;

function validate(validator: XsdValidator, document: XmlDocument | XmlElement): void {
  if (!stopsEarly) return validator.validate(document as XmlDocument);
  const push = (detail: ErrorDetail): never => {
    hasAbandoned = true;
    throw new XmlLibError(detail.message, [detail]);
  };
  const { storage } = errorCollection;
  const allocate = storage.allocate.bind(storage);
  storage.allocate = (details) => allocate(Object.assign(details, { push }));
  try {
    validator.validate(document as XmlDocument);
  } finally {
    storage.allocate = allocate;
  }
}

/** Throws the first way in which a document, or an element of one, breaks the schema in `file`. */
export function validateDocument(document: XmlDocument | XmlElement, file: string): void {
  const validator = validatorFor(file);
  try {
    validate(validator, document);
  } catch (error) {
    if (!(error instanceof XmlLibError)) throw error;
    const [{ message, line }] = error.details;
    const plain = message.replace(/\{[a-z]+:[^}]*\}/g, '').replace(/pattern '.{60,}'/, 'pattern of its type');
    const hint = /'[+-]?\d[\d .]*,\d+' is not a valid/.test(plain)
      ? ' Use a decimal point, not a comma.'
      : '';
    throw new XmlError(plain.trim().slice(0, 400) + hint, line);
  }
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
export function findSchemas(folder: string, isWanted: (root: string) => boolean): Record<string, string> {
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
        validatorFor(file);
        schemas[root] = file;
      }
    } catch (error) {
      const message = `is not a usable schema: ${messageOf(error).split('\n')[0]}`;
      throw new InputError({ file: join(folder, name), message });
    }
  }
  return schemas;
}
