import { availableParallelism } from 'node:os';
import { Workers } from '../../../sandbox/workers.js';
import { findViolation } from '../../../xml/libxml2.js';

/** Fewer are done before a second thread has started. */
const MIN_SHARED_SLICES = 24;
/** Less than half, since it has to start first. */
const SECOND_THREADS_SHARE = 0.45;

export interface SlicesJob {
  kind: 'slices';
  slices: string[];
  schema: string;
  ignored: ReadonlySet<string>;
}

export async function areAllValid({ slices, schema, ignored }: SlicesJob): Promise<boolean> {
  for (const slice of slices) if (await findViolation(slice, schema, { ignored })) return false;
  return true;
}

/** The same, with a second thread for a large document. That ends with the worker that started it, at the latest. */
export async function areAllValidInParallel(job: SlicesJob): Promise<boolean> {
  const { slices } = job;
  if (slices.length < MIN_SHARED_SLICES || availableParallelism() < 2) return areAllValid(job);
  const cut = Math.round(slices.length * SECOND_THREADS_SHARE);
  const workers = new Workers();
  try {
    const verdicts = await Promise.all([
      workers.run<boolean>({ ...job, slices: slices.slice(0, cut) }, new AbortController().signal),
      areAllValid({ ...job, slices: slices.slice(cut) }),
    ]);
    return verdicts.every(Boolean);
  } finally {
    await workers.close();
  }
}
