// Every use of what postal-mime leaves out of its public API. Its version is pinned for this file.
import type PostalMime from 'postal-mime';

/** Calls `pause` before each line, and waits for the promise that it may return. */
export function beforeEachLine(parser: PostalMime, pause: () => Promise<unknown> | undefined): void {
  const internals = parser as unknown as { processLine: (...line: unknown[]) => Promise<void> };
  const processLine = internals.processLine.bind(parser);
  internals.processLine = (...line) => pause()?.then(() => processLine(...line)) ?? processLine(...line);
}
