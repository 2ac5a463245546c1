import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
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

/**
 * The environment for npm. Install scripts do run, but that of better-sqlite3 finds the checkout's binary as a
 * prebuilt one, which saves minutes of compiling.
 */
export async function npmEnvironment(t) {
  const sqlite = join(ROOT, 'node_modules', 'better-sqlite3');
  const { version } = JSON.parse(readFileSync(join(sqlite, 'package.json'), 'utf8'));
  const prebuilds = folder(t);
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await must('tar', ['-czf', join(prebuilds, name), '-C', sqlite, 'build/Release/better_sqlite3.node']);
  // `npm run` puts the checkout's tools on the PATH, and its own settings in variables.
  const inherited = Object.keys(process.env).filter((key) =>
    /^npm_(package|lifecycle|config_local_prefix)/.test(key),
  );
  return {
    ...Object.fromEntries(inherited.map((key) => [key, undefined])),
    PATH: process.env.PATH.split(':')
      .filter((path) => !path.endsWith('node_modules/.bin'))
      .join(':'),
    npm_config_better_sqlite3_local_prebuilds: prebuilds,
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
}
