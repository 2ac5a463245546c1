// The Windows build of Node, under Wine.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { must, npmEnvironment } from '../install/checkout.js';
import { fetchPackage, windowsNodeFolder } from '../install/nodes.js';
import { run } from '../support/mock.js';

/** esbuild.exe needs a system library that Debian 12's Wine lacks, so its WebAssembly build stands in. */
async function replaceEsbuild(cwd) {
  const esbuild = join(cwd, 'node_modules', 'esbuild');
  const { version } = JSON.parse(readFileSync(join(esbuild, 'package.json'), 'utf8'));
  rmSync(esbuild, { recursive: true });
  cpSync(await fetchPackage('esbuild-wasm', version), esbuild, { recursive: true });
}

/** A fresh Windows 10 with this Node. It has the same shape as the Linux machines in platforms.test.js. */
export async function windowsMachine(t, major) {
  const root = mkdtempSync(join(tmpdir(), 'esett-mock-'));
  const prefix = join(root, 'wine');
  const nodeFolder = join(prefix, 'drive_c', 'Program Files', 'nodejs');
  const npmEnv = await npmEnvironment(t);
  const env = {
    ...process.env,
    ...npmEnv,
    npm_config_update_notifier: 'false',
    NODE_OPTIONS: '',
    // Wine spells file names in the locale's encoding.
    LC_ALL: 'C.UTF-8',
    WINEPREFIX: prefix,
    WINEPATH: 'C:\\Program Files\\nodejs',
    WINEDEBUG: '-all',
    // Without .NET and a browser, Wine offers to download them.
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
  };
  t.teardown(async () => {
    await run('wineserver', ['--kill'], { env });
    await run('wineserver', ['--wait'], { env });
    rmSync(root, { recursive: true, force: true });
  });

  // Node cannot write to a pipe that comes from outside Wine.
  async function wine(args, cwd) {
    const file = join(root, 'output.txt');
    const output = openSync(file, 'w');
    const [code] = await once(spawn('wine', args, { cwd, env, stdio: ['ignore', output, output] }), 'exit');
    closeSync(output);
    return { code, output: readFileSync(file, 'utf8') };
  }

  // Otherwise Wine shuts down after each program, and starts again for the next.
  mkdirSync(prefix);
  await once(spawn('wineserver', ['--persistent=600'], { env, stdio: 'ignore' }), 'exit');
  const { code, output } = await wine(['winecfg', '-v', 'win10']);
  if (code !== 0) throw new Error(`Wine could not be set up:\n${output}`);
  await windowsNodeFolder(nodeFolder, major);
  const node = (args, cwd) => wine([join(nodeFolder, 'node.exe'), ...args], cwd);
  async function npm(args, cwd) {
    const { code, output } = await node(
      ['C:\\Program Files\\nodejs\\node_modules\\npm\\bin\\npm-cli.js', ...args],
      cwd,
    );
    if (code !== 0) throw new Error(`npm ${args.join(' ')} exited with ${code}:\n${output}`);
  }
  return {
    node,
    /** Wine takes many minutes to unpack packages. So Linux does that, and Windows' npm builds a checkout. */
    async install(args, cwd) {
      await must('npm', [...args, '--os=win32', '--cpu=x64', '--ignore-scripts', '--no-bin-links'], {
        cwd,
        env: npmEnv,
      });
      if (!existsSync(join(cwd, 'src'))) return;
      await replaceEsbuild(cwd);
      await npm(['run', 'build'], cwd);
    },
    folder(name) {
      const path = join(prefix, 'drive_c', name);
      mkdirSync(path);
      return path;
    },
  };
}
