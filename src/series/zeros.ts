const BLOCK_BYTES = 32 * 1024;

let block = new ArrayBuffer(0);
let used = 0;

/**
 * A new array of zeros. Short ones are cut from a common block, as Node does for buffers, because allocating a day of
 * values costs more than working them out. So use only the array, and not its `buffer`.
 */
export function zeros(length: number): Float64Array {
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  if (!(bytes > 0 && bytes <= BLOCK_BYTES / 8)) return new Float64Array(length);
  if (used + bytes > block.byteLength) [block, used] = [new ArrayBuffer(BLOCK_BYTES), 0];
  used += bytes;
  return new Float64Array(block, used - bytes, length);
}
