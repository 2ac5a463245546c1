import { isUtf8 } from 'node:buffer';
import { decodeText } from '../files/decode.js';
import { XmlError } from './element.js';

function firstBadLine(bytes: Buffer): number {
  let line = 1;
  for (let start = 0, end; (end = bytes.indexOf(0x0a, start)) >= 0; start = end + 1, line++) {
    if (!isUtf8(bytes.subarray(start, end))) break;
  }
  return line;
}

/** Decodes by the byte-order mark, or else the transport's charset, or else the XML declaration. */
export function decodeXml(bytes: Buffer, charset?: string): string {
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  const text = decodeText(bytes, [charset, declared, 'utf-8']);
  if (text !== undefined) return text;
  throw new XmlError(
    'The bytes are not UTF-8, and no other known encoding is declared. Save the file as UTF-8, or ' +
      'declare its encoding, as in <?xml version="1.0" encoding="ISO-8859-1"?>',
    firstBadLine(bytes),
  );
}
