import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { blocksOf, pageOf } from '../support/docs.js';
import { containing, matches } from '../support/match.js';
import { project } from '../support/project.js';

t.test('the tutorial goes as told', { skip: process.platform === 'win32' && 'needs sh' }, async (t) => {
  const [enter, plain, withOutage] = blocksOf('tutorial.md', 'sh');
  const [client, retry] = blocksOf('tutorial.md', 'js');
  const reports = blocksOf('tutorial.md', 'text');
  const { cwd, sh, read } = project(t);
  await sh(enter);
  const save = (name, text) => writeFileSync(join(cwd, 'tutorial', name), text);
  async function step(command, code) {
    const result = await sh(`cd tutorial; ${command}`);
    t.equal(result.code, code, command, result);
    for (const line of reports.shift().trim().split('\n')) matches(t, result.stderr, containing(line));
    return result;
  }

  save('client.mjs', client);
  t.match((await step(plain, 0)).stdout, /^(-?\d+(\.\d+)? EUR\n){4}$/);

  const [, right, wrong] = /Change `(.*?)` to `(.*?)`/.exec(pageOf('tutorial.md'));
  save('client.mjs', client.replace(right, wrong));
  await step(plain, 1);

  save('client.mjs', client);
  save('outage.yaml', blocksOf('tutorial.md', 'yaml')[0]);
  await step(withOutage, 1);

  const [, below] = /just below `(.*?)`/.exec(pageOf('tutorial.md'));
  save('client.mjs', client.replace(below, `${below}\n${retry}`));
  await step(withOutage, 0);
  t.match(read('tutorial/esett.xml'), /tests="4" failures="0"/);
});
