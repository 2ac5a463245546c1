// Runs each file that is named on a line of stdin as a subtest, and prints TAP.
import { register } from 'node:module';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import t from 'tap';

register('./hooks.js', import.meta.url);

for await (const file of createInterface({ input: process.stdin })) {
  await t.test(file, async (t) => {
    globalThis.testOfCurrentFile = t;
    await import(pathToFileURL(file));
  });
}
