import { join } from 'node:path';
import t from 'tap';
import { ROOT, start } from '../support/mock.js';
import { project } from '../support/project.js';

const REFUSAL = '{"error":"The body may have at most 16777216 bytes."}';
const here = (name) => `'${join(ROOT, 'test', 'clients', name)}'`;
const curl = 'curl -sS -X PUT -w " %{http_code}\\n" --data-binary @large.yaml';
const fetching = `fetch(process.argv[1], { method: "PUT", body: Buffer.alloc(4e7) })
  .then(async (response) => console.log(response.status, await response.text()))`;

t.test('a client that is still sending can read the 413', async (t) => {
  const url = `${(await start(t)).url}/__mock/scenario`;
  const { sh } = project(t, { 'large.yaml': Buffer.alloc(4e7, '#') });
  for (const [name, command, expected] of [
    ['Python', `python3 ${here('too-large.py')}`, `413 ${REFUSAL}\n`.repeat(3)],
    ['Java', `java ${here('TooLarge.java')}`, `413 ${REFUSAL}\n`.repeat(2)],
    ['Node', `node -e '${fetching}'`, `413 ${REFUSAL}\n`],
    ['curl', curl, `${REFUSAL} 413\n`],
    [
      'curl in chunks',
      `${curl} -H Expect: -H 'Connection: close' -H 'Transfer-Encoding: chunked'`,
      `${REFUSAL} 413\n`,
    ],
  ]) {
    const { stdout, stderr } = await sh(`${command} ${url}`);
    t.strictSame([stdout, stderr], [expected, ''], name);
  }
});
