const BLOCK_BYTES = 120 * 1024;

const encoder = new TextEncoder();
let block = new ArrayBuffer(0);
let used = 0;

/** Allocating the memory of a short answer costs more than filling it, so it is cut from a common block. */
function memoryFor(size: number): Buffer {
  if (size > BLOCK_BYTES / 4) return Buffer.allocUnsafeSlow(size);
  if (used + size > block.byteLength) [block, used] = [Buffer.allocUnsafeSlow(BLOCK_BYTES).buffer, 0];
  used += size;
  return Buffer.from(block, used - size, size);
}

/** The UTF-8 of a text. Copy it to keep it for long. It tries ASCII first, since counting bytes takes longer than writing them. */
export function utf8Of(text: string): Buffer {
  const ascii = memoryFor(text.length);
  return encoder.encodeInto(text, ascii).read === text.length ? ascii : Buffer.from(text);
}
