import { setImmediate } from 'node:timers/promises';

let waiting: Promise<void> | undefined;

/**
 * Resolves at the end of this turn of the event loop, for all its callers at once. Requests that go on from here take
 * each step together, so the processor fetches the code of a step once for all of them.
 */
export const nextBatch = (): Promise<void> => (waiting ??= setImmediate().then(() => (waiting = undefined)));
