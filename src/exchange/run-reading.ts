import { WorkerLimitError } from '../sandbox/workers.js';
import { letRequestsIn } from '../time/time-slice.js';
import type { Exchange } from './exchange.js';

/** A larger document goes to a worker, so that other requests need not wait for it. */
export const MAX_INLINE_DOCUMENT = 64 * 1024;

/** Reads small input at once, with `inline`. Without it, `job` goes to a worker. */
export async function runReading<T>(
  { sandbox, signal }: Exchange,
  job: unknown,
  inline: (() => T | Promise<T>) | undefined,
  overLimit: (message: string) => T,
): Promise<T> {
  try {
    if (inline) return await inline();
    // Joining a large body has kept other requests waiting, and so will handing it over.
    await letRequestsIn();
    const result = await sandbox.template.workers.run<T>(job, signal);
    // Taking over a large result has kept other requests waiting.
    await letRequestsIn();
    return result;
  } catch (error) {
    if (error instanceof WorkerLimitError)
      return overLimit(`${error.message}. Send it in smaller documents.`);
    throw error;
  }
}
