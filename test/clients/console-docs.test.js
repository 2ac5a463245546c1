import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { blocksOf } from '../support/docs.js';
import { containing, matches } from '../support/match.js';
import { folder, run, start } from '../support/mock.js';

const mock = await start(t);

t.test("the page's script runs", async (t) => {
  const cwd = folder(t);
  const input = blocksOf('console-routes.md', 'sh')[0].replace('http://127.0.0.1:8480', mock.url);
  const { code, stdout, stderr } = await run('sh', ['-e'], { input, cwd, env: { no_proxy: '*' } });
  t.equal(code, 0, stderr);
  t.equal(JSON.parse(stdout).acknowledgement, 'accepted');
  t.equal(JSON.parse(readFileSync(join(cwd, 'imbalance.json'), 'utf8')).series[0].starts.length, 25);
  t.equal(readFileSync(join(cwd, 'imbalance.csv'), 'utf8').trim().split('\r\n').length, 1 + 25);
  matches(t, readFileSync(join(cwd, 'market.yaml'), 'utf8'), containing('acme:'));
});
