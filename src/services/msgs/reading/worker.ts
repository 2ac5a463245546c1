import { parentPort } from 'node:worker_threads';
import type { SubmissionJob } from '../../transparency/inspect.js';
import type { WorkerAnswer } from '../../../sandbox/workers.js';
import { runJob } from './jobs.js';
import type { Job } from './jobs.js';
import { areAllValid } from './validate-slices.js';
import type { SlicesJob } from './validate-slices.js';

/** WebAssembly never gives memory back, so a worker that has read this much ends. */
const MAX_REUSED_BYTES = 2 * 1024 * 1024;

async function answer(job: Job | SubmissionJob | SlicesJob): Promise<void> {
  if (job.kind === 'slices') {
    parentPort?.postMessage({ result: await areAllValid(job), spent: true } satisfies WorkerAnswer<boolean>);
    return;
  }
  const result =
    job.kind === 'transparency'
      ? await (await import('../../transparency/inspect.js')).inspectSubmission(job)
      : await runJob(job);
  // An envelope needs no WebAssembly, and its document comes next.
  const size = job.kind === 'envelope' ? 0 : job.xml.length;
  parentPort?.postMessage({
    result,
    spent: size > MAX_REUSED_BYTES,
  } satisfies WorkerAnswer<unknown>);
}

// A rejection ends the worker with an error, as a throw would.
parentPort?.on('message', (job: Job | SubmissionJob | SlicesJob) => void answer(job));
