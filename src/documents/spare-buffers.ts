// A large answer is written into the same few buffers again and again. With new ones, megabytes of garbage would lie
// outside the heap, and V8 would collect the whole heap every few answers.

const MAX_SPARE = 8;

const spare: ArrayBufferLike[] = [];
const lent = new WeakSet<ArrayBufferLike>();

/** At least `size` bytes, with any content. */
export function borrowBuffer(size: number): Buffer {
  const last = spare.pop();
  const memory = last && last.byteLength >= size ? last : Buffer.allocUnsafeSlow(size).buffer;
  lent.add(memory);
  return Buffer.from(memory);
}

/** Call it once nothing will read `part`, or the rest of its buffer, again. It need not be called, and ignores other buffers. */
export function returnBuffer(part: Buffer): void {
  if (lent.delete(part.buffer) && spare.length < MAX_SPARE) spare.push(part.buffer);
}
