import { readFileSync } from 'node:fs';
import { parse, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeXml } from './decode.js';

/** XML Schema lets a location hold spaces and any letter. libxml2 wants a strict URI. */
const asUri = (location: string): string =>
  location
    .trim()
    .replaceAll('\\', '/')
    .replace(/[^!-~]+|[#[\]^`{|}]|%(?![\da-f]{2})/gi, encodeURIComponent);

/** A schema as UTF-8, in the form that libxml2 can follow. */
export function readSchema(file: string): Buffer {
  return Buffer.from(
    decodeXml(readFileSync(file))
      .replace(/^(<\?xml[^>]*?)\sencoding\s*=\s*["'][^"']*["']/, '$1')
      .replace(
        /(\sschemaLocation\s*=\s*)(["'])([^&<]*?)\2/g,
        (_, name: string, quote: string, location: string) => name + quote + asUri(location) + quote,
      ),
  );
}

/**
 * The files that libxml2 may read while it compiles one schema. It resolves imports against the schema's
 * name, and takes a drive letter for a URL scheme. So it is given paths without their drive or share.
 */
export class SchemaFiles {
  readonly #root: string;
  /** What libxml2 is to call the schema. */
  readonly name: string;

  constructor(file: string) {
    this.#root = parse(file).root;
    this.name = `/${file.slice(this.#root.length).replaceAll(sep, '/')}`;
  }

  /** Undefined for a file that cannot be read, and for an address on a network. */
  read(name: string): Buffer | undefined {
    if (/^(?!file:)[a-z][a-z\d+.-]+:/i.test(name)) return undefined;
    try {
      return readSchema(/^file:/i.test(name) ? fileURLToPath(name) : resolve(this.#root, name));
    } catch {
      return undefined;
    }
  }
}
