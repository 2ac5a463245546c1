import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { matches } from '../support/match.js';
import { ROOT, folder, run, start } from '../support/mock.js';

// The commands need curl, and the page's Python is run by elhub.test.js.

const page = readFileSync(join(ROOT, 'docs', 'neighbours.md'), 'utf8');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);

t.test("the page's commands work, and its scenario fails them once", async (t) => {
  const cwd = folder(t, { 'scenario.yaml': blocks('yaml')[0] });
  const mock = await start(t, { scenario: join(cwd, 'scenario.yaml') });
  const script = blocks('sh').join('').replaceAll('http://127.0.0.1:8480', mock.url);
  matches(t, await run('bash', ['-ec', script], { cwd }), {
    code: 0,
    stdout: /closed for maintenance[^]*\[\]$/,
  });
  matches(t, await run('bash', ['-ec', script], { cwd }), { code: 0, stdout: /<code>A01[^]*"revision":1/ });
  t.strictSame(
    (await mock.journal()).entries.map(({ dataFlow, failed }) => `${dataFlow} ${failed}`),
    [
      'GLEB-B true',
      'PollForData false',
      'AcknowledgePoll true',
      'GLEB-B false',
      'PollForData false',
      'AcknowledgePoll false',
    ],
  );
});
