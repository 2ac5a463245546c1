// Writes markup and numbers straight into bytes, which is far quicker than joining and encoding strings.
import { SCALES, formatDecimal } from '../series/quantity.js';
import type { Piece } from '../xml/write.js';
import { borrowBuffer } from './spare-buffers.js';

const WORD = 8;
const [MINUS, POINT, ZERO] = Buffer.from('-.0');
const MAX_INT = 2 ** 31 - 1;

/** The most bytes that a number or a code takes. */
export const MAX_VALUE_BYTES = 32;

/** Fixed ASCII text, packed so that it is copied eight bytes at a time. */
export interface Literal {
  words: number[];
  length: number;
}

// The formats have few literals, and no user's text is among them.
const literals = new Map<string, Literal>();

export function literal(text: string): Literal {
  let packed = literals.get(text);
  if (!packed) {
    // No eight ASCII bytes are a NaN, so each word keeps its bits.
    const bytes = Buffer.alloc(Math.ceil(text.length / WORD) * WORD);
    bytes.write(text, 'latin1');
    const words = Array.from({ length: bytes.length / WORD }, (_, index) => bytes.readDoubleLE(index * WORD));
    literals.set(text, (packed = { words, length: text.length }));
  }
  return packed;
}

// Allocating a buffer costs more than filling a short one.
const scratch = Buffer.allocUnsafeSlow(64 * 1024);
const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView => new DataView(buffer, byteOffset, length);
const scratchView = viewOf(scratch);

/** What `write` puts into at most `capacity` bytes. It returns where it ended, as does each function below. */
export function writeBytes(capacity: number, write: (view: DataView) => number): Piece {
  // A literal's last word may reach past its end.
  if (capacity + WORD <= scratch.length) return scratch.toString('latin1', 0, write(scratchView));
  const bytes = borrowBuffer(capacity + WORD);
  return bytes.subarray(0, write(viewOf(bytes)));
}

export function putLiteral(view: DataView, at: number, { words, length }: Literal): number {
  for (let index = 0; index < words.length; index++) view.setFloat64(at + index * WORD, words[index], true);
  return at + length;
}

function putDigits(view: DataView, start: number, value: number, count: number): number {
  for (let at = start + count - 1, rest = value | 0; at >= start; at--) {
    const tens = (rest / 10) | 0;
    view.setUint8(at, ZERO + rest - 10 * tens);
    rest = tens;
  }
  return start + count;
}

/** The digits of 0 to 99, as they lie in memory. */
const PAIRS = Uint16Array.from(
  { length: 100 },
  (_, value) => ZERO + Math.floor(value / 10) + 256 * (ZERO + (value % 10)),
);

function putFourDigits(view: DataView, at: number, value: number, skipped: number): number {
  const hundreds = (value / 100) | 0;
  view.setInt32(at, (PAIRS[hundreds] | (PAIRS[value - 100 * hundreds] << 16)) >> (8 * skipped), true);
  return at + 4 - skipped;
}

export function putInteger(view: DataView, start: number, value: number): number {
  if (value >= 1e8) return putDigits(view, start, value, value < 1e9 ? 9 : 10);
  const high = (value / 1e4) | 0;
  const first = high || value;
  const at = putFourDigits(view, start, first, +(first < 10) + +(first < 100) + +(first < 1000));
  return high ? putFourDigits(view, at, value - 1e4 * high, 0) : at;
}

/** As `formatDecimal` gives it. */
export function putDecimal(view: DataView, start: number, units: number, decimals: number): number {
  let at = start;
  const size = Math.abs(units);
  const whole = Math.floor(size / SCALES[decimals]);
  if (!(whole <= MAX_INT)) {
    for (const byte of Buffer.from(formatDecimal(units, decimals), 'latin1')) view.setUint8(at++, byte);
    return at;
  }
  if (units < 0) view.setUint8(at++, MINUS);
  at = putInteger(view, at, whole | 0);
  const fraction = (size - whole * SCALES[decimals]) | 0;
  if (fraction === 0) return at;
  view.setUint8(at, POINT);
  at = putDigits(view, at + 1, fraction, decimals);
  while (view.getUint8(at - 1) === ZERO) at--;
  return at;
}
