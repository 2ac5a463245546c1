import { copyFileSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { example, post } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { ROOT, folder, launch, run } from '../support/mock.js';
import { gitUrl, must, npmEnvironment, tarball } from './checkout.js';

const env = await npmEnvironment(t);

for (const [name, sourceFor] of Object.entries({ 'the tarball': tarball, 'a git URL': gitUrl })) {
  t.test(`installed from ${name}`, async (t) => {
    const cwd = folder(t);
    // Without --prefix, npm would settle in any folder above that has a package.json.
    await must('npm', ['install', '--prefix', '.', await sourceFor(t)], { cwd, env });
    const installed = join(cwd, 'node_modules', 'esett-mock');
    // With --no, npx never turns to the registry for the name.
    const npx = (...args) => ['npx', ['--no', '--', 'esett-mock', ...args], { cwd, env }];

    t.test('it holds what users need, and no more', async (t) => {
      t.strictSame(
        readdirSync(installed).filter((name) => !/^(node_modules|LICENSE.*)$/.test(name)),
        ['README.md', 'dist', 'docs', 'package.json', 'scenarios', 'seed', 'templates'],
      );
      for (const file of [
        'seed/default.yaml',
        'dist/scenario.schema.json',
        'dist/market.schema.json',
        'dist/licences.txt',
      ])
        t.ok(existsSync(join(installed, file)), file);
      for (const tool of ['typescript', 'esbuild', 'tap', 'preact', 'fastify', 'zod'])
        t.notOk(existsSync(join(cwd, 'node_modules', tool)), tool);
    });

    t.test('npx esett-mock serves', async (t) => {
      const ports = ['', 'sftp-', 'smtp-', 'amqp-'].map((channel) => `--${channel}port=0`);
      const { child, printed, ended } = launch(
        ...npx(...ports, '--scenario=negative-prices', '--state-dir=state'),
      );
      const [, url, infsUrl, msgsUrl] = await printed(/ready at (\S+)\n.* (\S+)\n.* (\S+)\n/);
      t.teardown(() => child.kill() && ended);

      t.equal((await post(infsUrl, await example({ url }, 'IM'))).document.root, 'EnergyAccountReport');
      const upload = await example({ url }, 'BITI');
      t.equal((await post(msgsUrl, upload)).resultCode, 'MESSAGE_RECEIVED');
      const invalid = upload.replace(/<DocumentType [^>]*>/, '');
      t.equal((await post(msgsUrl, invalid)).resultCode, 'NOT_VALID_DATA_FLOW', 'the schemas are there');
      for (const service of [infsUrl, msgsUrl])
        matches(t, await (await fetch(`${service}?singleWsdl`)).text(), containing('<xs:element'));

      const page = await fetch(`${url}/`);
      matches(t, page.headers.get('content-type'), containing('text/html'), 'the console is there');
      const assets = [...(await page.text()).matchAll(/(?:src|href)="([^":]+\.(?:js|css)[^"]*)"/g)];
      t.ok(assets.length > 0);
      for (const [, path] of assets) t.equal((await fetch(new URL(path, page.url))).status, 200, path);
    });

    t.test('the other commands work', async (t) => {
      t.match(await must(...npx('scenarios')), /^rate-limit /m);
      writeFileSync(join(cwd, 'market.yaml'), await must(...npx('market', '--brps', '2')));
      matches(t, await must(...npx('check', 'market.yaml')), containing('ok (market)'));
      t.equal(
        (await run(...npx('exec', '--tls', '--state-dir', 'state', '--', 'sh', '-c', 'exit 7'))).code,
        7,
      );
    });

    t.test('startMock is typed', async (t) => {
      copyFileSync(join(ROOT, 'test', 'install', 'consumer.mts'), join(cwd, 'consumer.mts'));
      const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
      const compile = [tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'consumer.mts'];
      // Some dependencies bring type packages along, and ours must not lean on them.
      rmSync(join(cwd, 'node_modules', '@types'), { recursive: true, force: true });
      t.strictSame(await run(process.execPath, compile, { cwd }), {
        code: 0,
        signal: null,
        stdout: '',
        stderr: '',
      });
      t.equal(await must(process.execPath, ['consumer.mjs'], { cwd }), 'TechnicalIssue true true\n');
    });

    const skip = parseInt(process.versions.node) >= 22 && 'only Node 20 needs an install script';
    t.test('an install without a built better-sqlite3 12 gets one line', { skip }, async (t) => {
      const sqlite = join(cwd, 'node_modules', 'better-sqlite3');
      for (const [change, pattern] of [
        [() => rmSync(join(sqlite, 'build'), { recursive: true }), /^.*npm rebuild better-sqlite3.*\n$/],
        [
          () => writeFileSync(join(sqlite, 'package.json'), '{ "version": "13.2.0" }'),
          /^.*Version 13\.2\.0 is installed.*better-sqlite3@12.*\n$/,
        ],
        [() => rmSync(sqlite, { recursive: true }), /^.*not installed.*better-sqlite3@12.*\n$/],
      ]) {
        change();
        const { code, stderr } = await run(join(cwd, 'node_modules', '.bin', 'esett-mock'), [
          'example',
          'IM',
        ]);
        t.equal(code, 1);
        matches(t, stderr, pattern);
      }
    });
  });
}
