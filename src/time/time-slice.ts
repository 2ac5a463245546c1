import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 10;

/** Lets a long computation give way to other requests: `if (timeSlice.due) await timeSlice.take()`. */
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
