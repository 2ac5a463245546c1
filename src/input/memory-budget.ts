export const MAX_BYTES_IN_TRANSIT = 256 * 1024 * 1024;
export const OVER_BUDGET = `The channel is already taking ${MAX_BYTES_IN_TRANSIT / 1024 / 1024} MB of messages. Send fewer large ones at a time.`;

/** A transfer this small is never turned away for want of room. */
const SMALL_BYTES = 64 * 1024;

/** Sets how many bytes a transfer holds, and returns whether they fit. 0 gives them back. */
export type Claim = (bytes: number) => boolean;

/** Bounds the memory that a channel's unfinished transfers hold together. */
export class MemoryBudget {
  #used = 0;

  claim(): Claim {
    let held = 0;
    return (bytes) => {
      this.#used += bytes - held;
      held = bytes;
      return bytes <= SMALL_BYTES || this.#used <= MAX_BYTES_IN_TRANSIT;
    };
  }
}
