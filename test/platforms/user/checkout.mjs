import assert from 'node:assert/strict';
import { test } from 'node:test';
import { launch, stopsAnswering, uploadExample } from './support.mjs';

test('npm start takes an upload, and stops with npm', async (t) => {
  const npm = launch('npm', ['start', '--', '--port', '0']);
  t.after(() => npm.child.kill());
  const [, url] = await npm.printed(/ready at (\S+)\r?\n/);
  assert.match((await uploadExample(url)).text, /MESSAGE_RECEIVED/);
  npm.child.kill();
  await stopsAnswering(url);
});
