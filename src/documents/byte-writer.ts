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
  words: Float64Array;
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
    const words = Float64Array.from({ length: bytes.length / WORD }, (_, index) =>
      bytes.readDoubleLE(index * WORD),
    );
    literals.set(text, (packed = { words, length: text.length }));
  }
  return packed;
}

// Allocating a buffer costs more than filling a short one.
const scratch = Buffer.allocUnsafeSlow(64 * 1024);
const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView => new DataView(buffer, byteOffset, length);
const scratchView = viewOf(scratch);

/** Writes markup and numbers straight into bytes, which is far quicker than joining and encoding strings. */
export class ByteWriter {
  readonly #bytes: Buffer;
  readonly #view: DataView;
  #at = 0;

  /** Take what it has `written` before making the next. */
  constructor(capacity: number) {
    // A literal's last word may reach past its end.
    this.#bytes = capacity + WORD <= scratch.length ? scratch : borrowBuffer(capacity + WORD);
    this.#view = this.#bytes === scratch ? scratchView : viewOf(this.#bytes);
  }

  get written(): Piece {
    return this.#bytes === scratch
      ? scratch.toString('latin1', 0, this.#at)
      : this.#bytes.subarray(0, this.#at);
  }

  literal({ words, length }: Literal): void {
    const view = this.#view;
    const at = this.#at;
    for (let index = 0; index < words.length; index++) view.setFloat64(at + index * WORD, words[index], true);
    this.#at = at + length;
  }

  /** As `formatDecimal` gives it. */
  decimal(units: number, decimals: number): void {
    const size = Math.abs(units);
    const whole = Math.floor(size / SCALES[decimals]);
    if (!(whole <= MAX_INT)) {
      this.#at += this.#bytes.write(formatDecimal(units, decimals), this.#at, 'latin1');
      return;
    }
    if (units < 0) this.#bytes[this.#at++] = MINUS;
    this.integer(whole | 0);
    const fraction = (size - whole * SCALES[decimals]) | 0;
    if (fraction === 0) return;
    this.#bytes[this.#at++] = POINT;
    this.#digits(fraction, decimals);
    while (this.#bytes[this.#at - 1] === ZERO) this.#at--;
  }

  integer(value: number): void {
    let count = 1;
    for (let limit = 10; limit <= value; limit *= 10) count++;
    this.#digits(value, count);
  }

  #digits(value: number, count: number): void {
    const bytes = this.#bytes;
    const start = this.#at;
    for (let at = start + count - 1, rest = value | 0; at >= start; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
    this.#at = start + count;
  }
}
