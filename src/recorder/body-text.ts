import type { IncomingHttpHeaders } from 'node:http';
import * as zlib from 'node:zlib';
import { charsetOf, decodeText } from '../input/decode.js';
import { InputError } from '../input/input-error.js';
import { MAX_SAVED_BYTES } from '../scenario/saved-response.js';
import { decodeSavedXml } from '../xml/decode-saved.js';
import { decodeXml } from '../xml/decode.js';
import { XmlError } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';

type Unzip = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

/** Some clients leave zlib's header off what they call deflate. */
const inflate: Unzip = (bytes, options) =>
  (bytes[0] & 0x0f) === 8 && bytes.readUInt16BE() % 31 === 0
    ? zlib.inflateSync(bytes, options)
    : zlib.inflateRawSync(bytes, options);

const UNZIPS = new Map<string, Unzip | undefined>([
  ['identity', (bytes) => bytes],
  ['gzip', zlib.gunzipSync],
  ['x-gzip', zlib.gunzipSync],
  ['deflate', inflate],
  ['br', zlib.brotliDecompressSync],
  // Node has it from 22.15.
  ['zstd', Reflect.get(zlib, 'zstdDecompressSync') as Unzip | undefined],
]);

function unzip(bytes: Buffer, header = ''): Buffer | undefined {
  const named = header.toLowerCase().match(/[^,\s]+/g) ?? [];
  const encodings = named.length === 0 && bytes[0] === 0x1f && bytes[1] === 0x8b ? ['gzip'] : named;
  try {
    return encodings.reduceRight<Buffer | undefined>(
      (zipped, name) => zipped && UNZIPS.get(name)?.(zipped, { maxOutputLength: MAX_SAVED_BYTES }),
      bytes,
    );
  } catch {
    return undefined;
  }
}

function decode(bytes: Buffer, charset: string | undefined): string | undefined {
  if (
    charset &&
    decodeText(Buffer.from('<>'), [charset, /^utf-?(16|32)/i.test(charset) ? 'utf-8' : undefined]) ===
      undefined
  )
    return undefined;
  try {
    return decodeSavedXml(bytes, undefined, charset);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function isMalformed(bytes: Buffer, charset: string | undefined): boolean {
  try {
    parseXml(decodeXml(bytes, charset));
    return false;
  } catch (error) {
    if (error instanceof XmlError) return true;
    throw error;
  }
}

export type BodyText = { text: string; isMalformed?: boolean } | { text?: undefined; notSaved: string };

// eslint-disable-next-line no-control-regex -- no text has these
const BINARY = /[\x00-\x08\x0e-\x1f]/;

/** A body as text. One that cannot be read is not saved, since a password in it could not be found. */
export function bodyText(bytes: Buffer, headers: IncomingHttpHeaders, isRequest: boolean): BodyText {
  if (bytes.length === 0) return { text: '' };
  const unzipped = unzip(bytes, headers['content-encoding']);
  if (!unzipped) return { notSaved: 'It could not be unzipped, or was too large when it was.' };
  const charset = charsetOf(headers['content-type']);
  const text = decode(unzipped, charset);
  const isMultipart = /^\s*multipart\//i.test(headers['content-type'] ?? '');
  // No service takes anything but XML. A form or Base64 could hold a password under any name.
  return text === undefined || isMultipart || BINARY.test(text) || (isRequest && !/^\s*</.test(text))
    ? {
        notSaved: `It is not ${isRequest ? 'XML' : 'text'} in a known encoding, so secrets could not be found in it.`,
      }
    : { text, isMalformed: isRequest && isMalformed(unzipped, charset) };
}
