import t from 'tap';
import { blocksOf } from '../support/docs.js';
import { matches } from '../support/match.js';
import { folder, run, start } from '../support/mock.js';
import { project } from '../support/project.js';

t.test('zeep and JAX-WS read our WSDL for Elhub', async (t) => {
  const mock = await start(t, { strict: true });
  const url = `${mock.url}/elhub/PollMeteringValues?wsdl`;
  const { code, stdout, stderr } = await run('/usr/bin/python3', [
    '-c',
    blocksOf('neighbours.md', 'python')[0],
    url,
  ]);
  // Three series for each month from May 2017 to October 2025.
  t.strictSame([code, stdout.trim().split('\n').length], [0, 3 * 102], stderr);
  matches(t, await run('wsimport', ['-Xnocompile', '-quiet', '-d', folder(t), url]), { code: 0 });
});

t.test('the command in docs/official-files.md lists the files', async (t) => {
  const { url } = await start(t);
  const save = `mkdir official; curl -sS '${url}/INFS/InformationService.svc?singleWsdl' > official/infs.wsdl;`;
  matches(t, await project(t).sh(save + blocksOf('official-files.md', 'sh')[0]), {
    code: 0,
    stderr: /used +infs.wsdl: served as the WSDL of Information Service/,
  });
});
