import { parentPort } from 'node:worker_threads';
import type { WorkerAnswer } from '../../sandbox/workers.js';
import { hasAbandonedValidation, stopAtFirstSchemaError } from '../../xml/schema.js';
import { runJob } from './jobs.js';
import type { Job } from './jobs.js';

/** WebAssembly never gives memory back, so a worker that has read this much ends. */
const MAX_REUSED_BYTES = 2 * 1024 * 1024;

stopAtFirstSchemaError();

parentPort?.on('message', (job: Job) => {
  const result = runJob(job);
  const size = job.kind === 'document' ? job.xml.length : job.bytes.length;
  parentPort?.postMessage({
    result,
    spent: size > MAX_REUSED_BYTES || hasAbandonedValidation(),
  } satisfies WorkerAnswer<unknown>);
});
