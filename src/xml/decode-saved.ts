import { isUtf8 } from 'node:buffer';
import { decodeUserText } from '../input/decode.js';

const DECLARED = /^(\s*<\?xml[^>]*encoding\s*=\s*["'])([\w.:-]+)/;

/**
 * The text of a saved message, whatever an editor or a shell has made of its encoding and its line ends. Its XML
 * declaration then fits UTF-8. Bytes that are UTF-8 keep a declaration of UTF-16, since eSett's examples have that.
 */
export function decodeSavedXml(bytes: Buffer, file?: string, charset?: string): string {
  const declared = DECLARED.exec(bytes.toString('latin1', 0, 200))?.[2];
  const isPlain = isUtf8(bytes) && !bytes.subarray(0, 4).includes(0);
  const text = decodeUserText(bytes, file, charset ?? (isPlain ? undefined : declared));
  return text
    .replace(/\r\n?/g, '\n')
    .replace(DECLARED, (all, before: string, name: string) =>
      /^utf-8$/i.test(name) || (isPlain && /^utf-16$/i.test(name)) ? all : `${before}utf-8`,
    );
}
