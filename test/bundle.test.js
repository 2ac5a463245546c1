import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import t from 'tap';
import { getDataEnvelope, post } from './support/client.js';
import { containing, matches } from './support/match.js';
import { NOW, ROOT, YESTERDAY, folder, run, serve } from './support/mock.js';
import { mbas, parties } from './support/reports.js';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const skip = !existsSync(join(ROOT, 'dist', 'bundle.cjs')) && 'the build is unbundled';
const packageOf = (path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [];

t.test('each package in the bundle has its licence beside it', { skip }, async (t) => {
  const notices = read('dist', 'licences.txt');
  const names = new Set(JSON.parse(read('dist', 'bundle.cjs.map')).sources.flatMap(packageOf));
  t.ok(names.has('fastify') && names.has('@fastify/error'));
  for (const name of names) t.match(notices, new RegExp(`^${name} \\d\\S+\n\n\\S`, 'm'), name);
  for (const file of ['fastify/LICENSE', 'luxon/LICENSE.md', 'zod/LICENSE'])
    matches(t, notices, containing(read('node_modules', file).trim()), file);
});

t.test('the bundle requires no ES module, which Node 22.11 cannot do', { skip }, async (t) => {
  const required = [...read('dist', 'bundle.cjs').matchAll(/\brequire\("([^"]+)"\)/g)].map(
    ([, name]) => name,
  );
  const packages = [...new Set(required)].filter((name) => !isBuiltin(name));
  t.ok(packages.includes('ssh2'));
  const script = `for (const name of ${JSON.stringify(packages)}) console.log(require.resolve(name))`;
  const { stdout, stderr } = await run(process.execPath, ['-e', script], { cwd: ROOT });
  t.equal(stderr, '');
  const isModule = (file) =>
    file.endsWith('.mjs') || /^(import|export) [\w{*]/m.test(readFileSync(file, 'utf8'));
  t.strictSame(stdout.trim().split('\n').filter(isModule), []);
});

t.test('the bundle holds no more of zod than is used', { skip }, async (t) => {
  t.notOk(read('dist', 'bundle.cjs').includes('zod/v4/locales/sv.js'), "write import * as z from 'zod'");
});

/** The modules that have run by the first answer. In the bundle, each is a function that is named by its path. */
async function modulesOfStart(t, flags) {
  const coverage = folder(t);
  const mock = await serve(t, ['--now', NOW, ...flags], {
    env: { NODE_V8_COVERAGE: coverage, NODE_DISABLE_COMPILE_CACHE: '1' },
  });
  const request = getDataEnvelope(
    { user: 'brp1', sender: parties.brp1, role: 'A08' },
    { DataFlow: 'IM', Currency: 'EUR', MBA: mbas.FI, TimeResolution: 'PT15M', TimeInterval: YESTERDAY },
  );
  t.equal((await post(mock.infsUrl, request)).document.root, 'EnergyAccountReport');
  mock.child.kill();
  await mock.ended;
  const { result } = JSON.parse(readFileSync(join(coverage, readdirSync(coverage)[0]), 'utf8'));
  return result.flatMap(({ url, functions }) => [
    url,
    ...functions.flatMap(({ functionName, ranges }) => (ranges[0].count > 0 ? functionName : [])),
  ]);
}

const LATE = [
  /^src\/services\/(elhub|transparency|opendata)\/(?!index)/,
  /^src\/(channels\/(sftp|mail|amqp)|control\/routes|recorder)\//,
  /node_modules\/(yaml|ajv|libxml2-wasm|ssh2|rhea|xmlbuilder2|@fastify\/swagger)\//,
];

for (const [name, flags, needsZod] of [
  ['no file', [], false],
  ['a scenario', ['--scenario', 'negative-prices'], true],
])
  t.test(`a start with ${name} loads only what its first request needs`, { skip }, async (t) => {
    const modules = await modulesOfStart(t, flags);
    t.ok(modules.includes('src/services/infs/service.ts'));
    t.equal(
      modules.some((it) => it.includes('node_modules/zod/')),
      needsZod,
      'zod',
    );
    t.strictSame(
      modules.filter((it) => LATE.some((late) => late.test(it))),
      [],
    );
  });
