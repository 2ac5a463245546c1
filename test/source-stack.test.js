import { readFileSync } from 'node:fs';
import t from 'tap';
import { describeFailure } from '#src/journal/mock-failure.js';
import { start } from './support/mock.js';

const mock = await start(t);

t.test("the stack of a failure in the bundle names the source's file and line", async (t) => {
  const box = await mock.sandbox();
  await box.close();
  const { stack } = describeFailure(await box.verify().catch((error) => error)).mockFailure;
  const [, file, line] = /\((.+):(\d+):\d+\)/.exec(stack);
  t.match(file, /[\\/]src[\\/].*\.ts$/);
  t.match(readFileSync(file, 'utf8').split('\n')[line - 1], /throw new Error\('This sandbox is closed/);
  t.match(stack, /source-stack\.test\.js:\d+/, 'other frames stay');
});

t.test('a frame in a bundled library names its file, and functions keep their names', async (t) => {
  // zod reads the scenario's keys, so this getter's stack runs through it.
  let error;
  await mock.sandbox({
    get description() {
      error ??= new Error('here');
      return 'A scenario';
    },
  });
  const { stack } = describeFailure(error).mockFailure;
  t.match(stack, /node_modules[\\/]zod[\\/]\S+\.js:\d+/);
  t.match(stack, /at readScenarios \(.*[\\/]load\.ts:\d+/);
  t.notMatch(stack, /bundle\.cjs/);
});

t.test('a frame without a source map stays as it is', async (t) => {
  const stack = `Error: no\n    at ${new URL('../dist/gone.js', import.meta.url)}:1:1`;
  t.equal(describeFailure(Object.assign(new Error('no'), { stack })).mockFailure.stack, stack);
});
