import { cpSync, existsSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, folder, run } from '../support/mock.js';

/** Runs a program that has to succeed, and returns what it printed. */
export async function must(file, args, options) {
  const { code, stdout, stderr } = await run(file, args, options);
  if (code !== 0) throw new Error(`${file} ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** What a clone would hold if all changes were committed: no dist, and no node_modules. */
export async function copyOfCheckout(t) {
  const copy = folder(t);
  const names = await must('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
  });
  for (const name of names.split('\0'))
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(copy, name));
  return copy;
}

/** A folder in which the install script of better-sqlite3 12 finds the checkout's binary, which saves minutes of compiling. */
async function prebuiltSqlite(t) {
  const sqlite = join(ROOT, 'node_modules', 'better-sqlite3');
  const binary = 'build/Release/better_sqlite3.node';
  const prebuilds = folder(t);
  if (!existsSync(join(sqlite, binary))) return prebuilds;
  const { version } = JSON.parse(readFileSync(join(sqlite, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await must('tar', ['-czf', join(prebuilds, name), '-C', sqlite, binary]);
  return prebuilds;
}

/** The environment for npm. Install scripts do run. */
export async function npmEnvironment(t) {
  // `npm run` puts the checkout's tools on the PATH, and its own settings in variables.
  const inherited = Object.keys(process.env).filter((key) =>
    /^npm_(package|lifecycle|config_local_prefix)/.test(key),
  );
  return {
    ...Object.fromEntries(inherited.map((key) => [key, undefined])),
    PATH: process.env.PATH.split(':')
      .filter((path) => !path.endsWith('node_modules/.bin'))
      .join(':'),
    npm_config_better_sqlite3_local_prebuilds: await prebuiltSqlite(t),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
}

export async function tarball(t) {
  const cwd = await copyOfCheckout(t);
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  await must('npm', ['pack'], { cwd, env: await npmEnvironment(t) });
  return join(
    cwd,
    readdirSync(cwd).find((name) => name.endsWith('.tgz')),
  );
}

export async function gitUrl(t) {
  const cwd = await copyOfCheckout(t);
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Test']])
    await must('git', args, { cwd });
  return `git+${pathToFileURL(cwd)}`;
}
