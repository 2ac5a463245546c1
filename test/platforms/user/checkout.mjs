import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { isWindows, launch, stopsAnswering, uploadExample } from './support.mjs';

test('npm start takes an upload, and stops with npm', async (t) => {
  const args = ['start', '--', '--port', '0'];
  // On Windows, `npm` is a batch file, and killing its cmd.exe would leave npm itself running.
  const npmCli = join(dirname(process.execPath), 'node_modules', 'npm', 'bin', 'npm-cli.js');
  const npm = isWindows ? launch(process.execPath, [npmCli, ...args]) : launch('npm', args);
  t.after(() => npm.child.kill());
  const [, url] = await npm.printed(/ready at (\S+)\r?\n/);
  assert.match((await uploadExample(url)).text, /MESSAGE_RECEIVED/);
  npm.child.kill();
  await stopsAnswering(url);
});
