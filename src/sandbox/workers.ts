import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { assetPath } from '../input/assets.js';

const MAX_WORKERS = 2;
const IDLE_MS = 5000;
export const WORKER_TIME_LIMIT_MS = 60_000;
export const WORKER_HEAP_MB = 2048;
/** Most of what a reader makes is garbage at once, so V8's default of 48 MB would buy little. */
const YOUNG_HEAP_MB = 12;

/** A job that was stopped for taking too much time or memory. */
export class WorkerLimitError extends Error {}

/** What a worker posts back. One that is `spent` is not used again, which frees its memory. */
export interface WorkerAnswer<T> {
  result: T;
  spent: boolean;
}

/** Threads that read large XML, so that other requests go on meanwhile. They start on first use. */
export class Workers {
  readonly #all = new Set<Worker>();
  readonly #idle = new Map<Worker, NodeJS.Timeout>();
  readonly #waiting: (() => void)[] = [];
  #busy = 0;
  #closed = false;

  /** Once `signal` aborts, nobody wants the result, and the thread is freed for other work. */
  async run<T>(job: unknown, signal: AbortSignal): Promise<T> {
    if (this.#busy >= MAX_WORKERS) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    else this.#busy++;
    try {
      if (this.#closed) throw new Error('the mock is closing');
      signal.throwIfAborted();
      return await this.#runOn(this.#take(), job, signal);
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#busy--;
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#all].map((worker) => this.#end(worker)));
  }

  async #runOn<T>(worker: Worker, job: unknown, signal: AbortSignal): Promise<T> {
    const stop = new AbortController();
    const onExit = (): void => stop.abort(new Error('the mock is closing'));
    const timer = setTimeout(
      () => stop.abort(new WorkerLimitError(`Reading it took more than ${WORKER_TIME_LIMIT_MS / 1000} s`)),
      WORKER_TIME_LIMIT_MS,
    );
    worker.once('exit', onExit).postMessage(job);
    const onAbort = (): void => stop.abort(signal.reason);
    signal.addEventListener('abort', onAbort);
    let spent = true;
    try {
      const [answer] = (await once(worker, 'message', { signal: stop.signal })) as [WorkerAnswer<T>];
      spent = answer.spent;
      return answer.result;
    } catch (error) {
      if ((error as { code?: string }).code === 'ERR_WORKER_OUT_OF_MEMORY')
        throw new WorkerLimitError('Reading it took more memory than the mock has');
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', onAbort);
      worker.off('exit', onExit);
      if (spent) void this.#end(worker);
      else this.#idle.set(worker, setTimeout(() => void this.#end(worker), IDLE_MS).unref());
    }
  }

  #take(): Worker {
    for (const [worker, timer] of this.#idle) {
      clearTimeout(timer);
      this.#idle.delete(worker);
      return worker;
    }
    // The host program's loaders and flags are of no use here.
    const worker = new Worker(assetPath('dist', 'worker.js'), {
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MB, maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    });
    this.#all.add(worker);
    return worker;
  }

  async #end(worker: Worker): Promise<void> {
    clearTimeout(this.#idle.get(worker));
    this.#idle.delete(worker);
    await worker.terminate();
    this.#all.delete(worker);
  }
}
