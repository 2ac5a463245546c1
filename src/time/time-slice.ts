import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 10;

/** Lets a long computation give way to other requests: `if (breather.due) await breather.take()`. */
export class Breather {
  #since = performance.now();

  get due(): boolean {
    return performance.now() - this.#since > SLICE_MS;
  }

  async take(): Promise<void> {
    await setImmediate();
    this.#since = performance.now();
  }
}
