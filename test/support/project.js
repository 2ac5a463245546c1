import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, ROOT, folder, run } from './mock.js';

/** A user's project with these files, in which esett-mock and tap are installed. Its `npm test` calls the mock. */
export function project(t, files = {}) {
  const scripts = { test: `node -e "fetch(process.env.ESETT_INFS_URL + '?wsdl')"` };
  const cwd = folder(t, { 'package.json': JSON.stringify({ scripts }), ...files });
  const bin = join(cwd, 'node_modules', '.bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(ROOT, join(bin, '..', 'esett-mock'));
  symlinkSync(join(ROOT, 'node_modules', 'tap'), join(bin, '..', 'tap'));
  symlinkSync(BIN, join(bin, 'esett-mock'));
  const env = {
    // The project's own tap run must not take itself for part of ours.
    ...Object.fromEntries(
      Object.keys(process.env).flatMap((name) => (/^_?TAP/.test(name) ? [[name, undefined]] : [])),
    ),
    PATH: `${bin}:/usr/bin:${process.env.PATH}`,
    TAP_TIMEOUT: '200',
    XDG_STATE_HOME: cwd,
    npm_config_offline: 'true',
  };
  symlinkSync(process.execPath, join(bin, 'node'));
  return {
    cwd,
    /** Debian's python3 comes first on its PATH. */
    sh: (script, more) => run('sh', ['-ec', script], { cwd, env: { ...env, ...more } }),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
  };
}
