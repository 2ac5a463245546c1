// Calls the health check from a thread of its own, so that pauses of the benchmark's large heap do not count.
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';
import { call } from './measure.js';

/** The result of `work`, and the slowest health check meanwhile, in ms. */
export async function withHealthChecks(port, work) {
  const worker = new Worker(new URL(import.meta.url), { workerData: port });
  try {
    await once(worker, 'message');
    const result = await work();
    worker.postMessage('done');
    const [slowest] = await once(worker, 'message');
    return [result, slowest];
  } finally {
    await worker.terminate();
  }
}

if (!isMainThread) {
  const check = async () => (await call(workerData, '/__mock/health')).ms;
  let [done, slowest] = [false, 0];
  await check();
  parentPort.once('message', () => (done = true)).postMessage('ready');
  for (; !done; await setTimeout(10)) slowest = Math.max(slowest, await check());
  parentPort.postMessage(slowest);
}
