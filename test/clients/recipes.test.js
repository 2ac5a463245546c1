import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { blocksOf, pageOf } from '../support/docs.js';
import { containing, lacks, matches } from '../support/match.js';
import { ROOT, folder, serve, start } from '../support/mock.js';
import { project } from '../support/project.js';

t.test('the lines that open docs/clients.md run', async (t) => {
  const { cwd, sh } = project(t);
  symlinkSync(join(ROOT, 'docs'), join(cwd, 'docs'));
  matches(t, await sh(blocksOf('clients.md', 'sh')[0]), { code: 0, stdout: /Upload MESSAGE_RECEIVED/ });
});

t.test("the banner's request works as it is printed", async (t) => {
  for (const flags of [[], ['--host', '0.0.0.0', '--tls', '--state-dir', join(folder(t), "it's here")]]) {
    const [line] = await (await serve(t, flags)).printed(/curl .*\n/);
    matches(t, await project(t).sh(line), { code: 0, stdout: /<EnergyAccountReport/ });
  }
});

t.test('each way in docs/tls.md to trust the CA is needed, and is enough', async (t) => {
  const { url, caFile } = await start(t, { tls: true, stateDir: folder(t) });
  const { sh } = project(t);
  const health = `${url}/__mock/health`;
  for (const [client, probe] of [
    ["Python's requests", `python3 -c 'import requests; print(requests.get("${health}").text)'`],
    [
      "Python's urllib",
      `python3 -c 'from urllib.request import urlopen; print(urlopen("${health}").read())'`,
    ],
    ["Python's urllib, PHP", `php -r 'echo file_get_contents("${health}");'`],
  ]) {
    const [, how] = new RegExp(`^\\| ${client}.*?\`(export .*?)\``, 'm').exec(pageOf('tls.md'));
    lacks(t, (await sh(probe)).stdout, '"ok"', client);
    matches(
      t,
      (await sh(`${how}; ${probe}`, { ESETT_MOCK_CA_FILE: caFile })).stdout,
      containing('"ok"'),
      client,
    );
  }
});
