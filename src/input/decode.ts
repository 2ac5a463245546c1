import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { InputError } from './input-error.js';

// Node 20's own decoder reads Windows-1252 as Latin-1. Most runs never need this, so it loads late.
const iconv = (): typeof Iconv => createRequire(import.meta.url)('iconv-lite') as typeof Iconv;

/** The encoding that a byte-order mark, or the zero bytes of an ASCII first character, give away. */
function evidentEncoding([a, b, c, d]: Buffer): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (c === 0 && d === 0 && ((a === 0xff && b === 0xfe) || (a > 0 && b === 0))) return 'utf-32le';
  if (a === 0 && b === 0 && (c === 0xfe || c === 0) && d > 0) return 'utf-32be';
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return 'utf-16be';
  return undefined;
}

/**
 * Decodes bytes by their byte-order mark, or else by the first of `encodings` that fits them.
 * Returns undefined when none does.
 */
export function decodeText(bytes: Buffer, encodings: (string | undefined)[]): string | undefined {
  const evident = evidentEncoding(bytes);
  // Bytes that are plainly not UTF-16 often still carry that label from .NET's string writers.
  const candidates = evident ? [evident] : encodings.filter((name) => !/^utf-?(16|32)/i.test(name ?? ''));
  for (const encoding of candidates) {
    if (!encoding) continue;
    if (/^(utf-?8|(us-)?ascii)$/i.test(encoding)) {
      if (isUtf8(bytes)) return bytes.toString('utf8', evident ? 3 : 0);
    } else if (iconv().encodingExists(encoding)) {
      return iconv().decode(bytes, encoding);
    }
  }
  return undefined;
}

/** The first line that is not UTF-8. */
export function firstBadLine(bytes: Buffer): number {
  let line = 1;
  for (let start = 0, end; (end = bytes.indexOf(0x0a, start)) >= 0; start = end + 1, line++) {
    if (!isUtf8(bytes.subarray(start, end))) break;
  }
  return line;
}

/** YAML and CSV cannot declare an encoding. What has no trace of UTF-8 was, in the Nordics, saved by Windows. */
export function decodeUserText(bytes: Buffer, file: string | undefined, charset?: string): string {
  const hasUtf8 = (): boolean => /\xc3[\x80-\xbf]|\xe2[\x80-\xbf]{2}/.test(bytes.toString('latin1'));
  const text =
    decodeText(bytes, [charset, 'utf-8']) ?? (hasUtf8() ? undefined : decodeText(bytes, ['windows-1252']));
  if (text !== undefined) return text;
  throw new InputError({
    file,
    line: firstBadLine(bytes),
    message: 'mixes UTF-8 with another encoding. Save it as UTF-8',
  });
}

export function charsetOf(contentType: string | undefined): string | undefined {
  return /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(contentType ?? '')?.[1];
}
