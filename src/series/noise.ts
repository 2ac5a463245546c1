import type { Span } from '../time/span.js';
import { zeros } from './zeros.js';

// Generated values use only integer and basic floating-point arithmetic, which every machine does alike.
// Math.sin and its kin differ between versions of Node.

function mix(value: number): number {
  const a = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const b = Math.imul(a ^ (a >>> 15), 0x846ca68b);
  return b ^ (b >>> 16);
}

/** A source of randomness of its own for each name. */
export function streamOf(seed: number, name: string): number {
  let hash = mix(seed);
  for (let index = 0; index < name.length; index++)
    hash = Math.imul(hash ^ name.charCodeAt(index), 0x01000193);
  return mix(hash);
}

/** The number in [0, 1) at a position of a stream. */
export function chance(stream: number, position: number): number {
  return (mix((stream + Math.imul(position, 0x9e3779b1)) | 0) >>> 0) / 2 ** 32;
}

/** Noise in [-1, 1] that takes a new random value every `width` quarters, and runs straight between them. */
export function noise(stream: number, { from, to }: Span, width: number): Float64Array {
  const values = zeros(to - from);
  let knot = Math.floor(from / width);
  let next = 2 * chance(stream, knot) - 1;
  for (let quarter = from; quarter < to; knot++) {
    const level = next;
    next = 2 * chance(stream, knot + 1) - 1;
    const slope = (next - level) / width;
    const start = knot * width;
    for (const end = Math.min(to, start + width); quarter < end; quarter++) {
      values[quarter - from] = level + slope * (quarter - start);
    }
  }
  return values;
}
