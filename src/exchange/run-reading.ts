import type { SandboxTemplate } from '../sandbox/template.js';
import { WorkerLimitError } from '../sandbox/workers.js';

/** Reporting schema errors takes time by their square, so a document leaves this thread early. */
export const MAX_INLINE_DOCUMENT = 64 * 1024;

/** Reads small input at once, with `inline`. Without it, `job` goes to a worker. */
export async function runReading<T>(
  { workers }: SandboxTemplate,
  job: unknown,
  inline: (() => T) | undefined,
  overLimit: (message: string) => T,
): Promise<T> {
  try {
    return inline ? inline() : await workers.run<T>(job);
  } catch (error) {
    if (error instanceof WorkerLimitError)
      return overLimit(`${error.message}. Send it in smaller documents.`);
    throw error;
  }
}
