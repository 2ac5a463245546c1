import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { Parser } from 'tap-parser';
import { copyOfCheckout, gitUrl, must, tarball } from '../install/checkout.js';
import { VERSIONS, linuxNode } from '../install/nodes.js';
import { folder, run } from '../support/mock.js';
import { windowsMachine } from './wine.js';

const USER_FILES = fileURLToPath(new URL('user', import.meta.url));

async function linuxMachine(t, major) {
  const { env } = await linuxNode(t, major);
  return {
    async node(args, cwd) {
      const { code, stdout, stderr } = await run('node', args, { cwd, env });
      return { code, output: stdout + stderr };
    },
    install: (args, cwd) => must('npm', args, { cwd, env }),
    folder(name) {
      const path = join(folder(t), name);
      mkdirSync(path);
      return path;
    },
  };
}

/** Runs a file of test/platforms/user on the machine, and takes over its results. */
async function drive(t, machine, file, cwd) {
  cpSync(USER_FILES, cwd, { recursive: true });
  const { code, output } = await machine.node(['--test-reporter=tap', file], cwd);
  const results = Parser.parse(output).flatMap(([event, result]) =>
    event === 'assert' && !result.skip ? [result] : [],
  );
  for (const { ok, name, diag } of results)
    t.ok(ok, name, ok ? {} : { problem: diag?.error, where: diag?.stack });
  t.ok(
    code === 0 && results.length > 0,
    `${file} ran to its end`,
    results.some(({ ok }) => !ok) ? {} : { output: output.slice(-2000) },
  );
}

function userProject(machine) {
  const cwd = machine.folder('Åsas projekt (1)');
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ scripts: { test: 'node client.mjs' } }));
  return cwd;
}

const packed = await tarball(t);
const MACHINES = [
  ...Object.keys(VERSIONS).map((major) => ['Linux', Number(major), linuxMachine]),
  // Later versions ask for memory in a way that Debian 12's Wine does not offer.
  ['Windows', 22, windowsMachine],
];

for (const [system, major, setUp] of MACHINES) {
  if (!new RegExp(process.env.PLATFORMS ?? '').test(`${system} ${major}`)) continue;
  await t.test(`${system}, Node ${VERSIONS[major].node}`, async (t) => {
    const machine = await setUp(t, major);
    const { output } = await machine.node(['-p', 'process.platform + " " + process.versions.node']);
    t.equal(output.trim(), `${system === 'Windows' ? 'win32' : 'linux'} ${VERSIONS[major].node}`);

    await t.test('the tarball', async (t) => {
      const cwd = userProject(machine);
      cpSync(packed, join(cwd, 'esett-mock.tgz'));
      const flags = major >= 22 ? ['--ignore-scripts'] : [];
      await machine.install(['install', '--save-dev', ...flags, './esett-mock.tgz'], cwd);
      await drive(t, machine, 'library.mjs', cwd);
      // From a lock file, npm runs scripts that it otherwise does not.
      await machine.install(['ci'], cwd);
      await drive(t, machine, 'commands.mjs', cwd);
    });

    await t.test('a checkout', async (t) => {
      const cwd = machine.folder('Åsas kopia (1)');
      cpSync(await copyOfCheckout(t), cwd, { recursive: true });
      await machine.install(['ci'], cwd);
      await drive(t, machine, 'checkout.mjs', cwd);
    });

    if (system === 'Linux' && major === 24) {
      await t.test('a git URL', async (t) => {
        const cwd = userProject(machine);
        await machine.install(['install', '--save-dev', await gitUrl(t)], cwd);
        await drive(t, machine, 'library.mjs', cwd);
      });
    }
  });
}
