import { appendFileSync, cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { ROOT, folder, launch } from '../support/mock.js';

t.test('npm run dev outlives a mistake, and serves what was saved', async (t) => {
  const cwd = folder(t);
  for (const name of ['.config', 'package.json', 'scenarios', 'seed', 'src', 'tsconfig.json'])
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  const dev = launch(process.execPath, ['.config/dev.js', '--port', '0', '--quiet'], { cwd });
  t.teardown(() => dev.child.kill() && dev.ended);
  await dev.printed(/ready at/);

  const file = join(cwd, 'src', 'console', 'app', 'main.tsx');
  const source = readFileSync(file, 'utf8');
  appendFileSync(file, 'const = ;');
  await dev.printed(/Waiting for a change/);
  t.match(dev.output.stderr, /main\.tsx:\d+/);

  writeFileSync(file, `${source}console.log('just saved');`);
  const [, url] = await dev.printed(/Waiting for a change[^]*ready at (\S+)\n/);
  t.match(await (await fetch(`${url}/console/app.js`)).text(), /just saved/);
});
