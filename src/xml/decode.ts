import { decodeText, firstBadLine } from '../input/decode.js';
import { XmlError } from './element.js';

/** Decodes by the byte-order mark, or else the transport's charset, or else the XML declaration. */
export function decodeXml(bytes: Buffer, charset?: string): string {
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  const text = decodeText(bytes, [charset, declared, 'utf-8']);
  if (text !== undefined) return text;
  throw new XmlError(
    'The bytes are not UTF-8, and no other known encoding is declared. Save the file as UTF-8, or ' +
      'declare its encoding, as in <?xml version="1.0" encoding="ISO-8859-1"?>',
    { line: firstBadLine(bytes) ?? 1 },
  );
}
