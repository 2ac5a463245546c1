import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XmlDocument, XsdValidator } from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { ROOT } from './mock.js';

xmlRegisterFsInputProviders();
const compiled = new Map();

export const ownSchema = (name) => join(ROOT, 'dist', 'schemas', `${name}.xsd`);

/** Why a document does not fit the schema in `file`, or undefined if it does. */
export function schemaErrors(xml, file) {
  if (!compiled.has(file)) {
    const source = XmlDocument.fromBuffer(readFileSync(file), { url: file });
    compiled.set(file, { source, validator: XsdValidator.fromDoc(source) });
  }
  const document = XmlDocument.fromString(xml);
  try {
    return void compiled.get(file).validator.validate(document);
  } catch (error) {
    return error.message;
  } finally {
    document.dispose();
  }
}
