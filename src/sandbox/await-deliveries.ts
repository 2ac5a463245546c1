import { setTimeout as sleep } from 'node:timers/promises';
import type { Verdict } from '../scenario/verdict.js';
import type { Sandbox } from './sandbox.js';

const MAX_WAIT_MS = 5000;
const POLL_MS = 20;

/**
 * A party's server has a message a moment before the mock learns that it has, and a test may ask for its verdict in
 * between. So a verdict waits for the deliveries that an expectation is about.
 */
export async function awaitDeliveries(sandbox: Sandbox): Promise<void> {
  const { signal } = sandbox;
  const end = performance.now() + MAX_WAIT_MS;
  while (!signal.aborted && performance.now() < end && sandbox.scenario.deliveries.some((it) => it.isWaiting))
    await sleep(POLL_MS);
}

export async function verdictOf(sandbox: Sandbox): Promise<Verdict> {
  await awaitDeliveries(sandbox);
  return sandbox.verify();
}
