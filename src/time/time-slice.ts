import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 10;

/** Lets in the requests that a long step has kept waiting. They are read only between two turns of the event loop. */
export async function letRequestsIn(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

/** Lets a long computation give way to other requests: `if (timeSlice.isOver) await timeSlice.yield()`. */
export class TimeSlice {
  #since = performance.now();

  get isOver(): boolean {
    return performance.now() - this.#since > SLICE_MS;
  }

  async yield(): Promise<void> {
    await setImmediate();
    this.#since = performance.now();
  }
}
