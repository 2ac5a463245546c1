// Bodies lie outside the heap, and V8 collects the whole heap after each 64 MB that stays there for a while. So a
// full journal writes new bodies into the memory of those that it has just dropped.

export const MAX_BODY_BYTES = 256 * 1024;
const MAX_SPARE = 16;
/** Memory comes in steps, so that it also fits a body that is a little longer. */
const STEP_BYTES = 256;

const spare: Buffer[] = [];

function memoryFor(size: number): Buffer {
  const index = spare.findIndex(({ length }) => length >= size && length <= size + 2 * STEP_BYTES);
  // Not from Node's pool, since a few bytes would keep a whole block of it alive.
  return index < 0
    ? Buffer.allocUnsafeSlow(Math.ceil(size / STEP_BYTES) * STEP_BYTES)
    : spare.splice(index, 1)[0];
}

/** A copy of the start of a body. */
export class KeptBody {
  readonly size: number;
  #memory: Buffer | undefined;

  constructor(start: Buffer | string) {
    const size = Math.min(Buffer.byteLength(start), MAX_BODY_BYTES);
    const memory = (this.#memory = memoryFor(size));
    // A character that does not fit whole is left out.
    this.size = typeof start === 'string' ? memory.write(start, 0, size) : start.copy(memory, 0, 0, size);
  }

  get text(): string {
    return this.#memory?.toString('utf8', 0, this.size) ?? '';
  }

  /** Leaves its memory to a later body, and is empty from now on. */
  release(): void {
    if (this.#memory && spare.push(this.#memory) > MAX_SPARE) spare.shift();
    this.#memory = undefined;
  }
}
