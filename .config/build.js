// Builds dist/. It runs from one bundle, and build/ gets the same source one module a file, for unit tests.
// With --unbundled, dist/ runs those modules.
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildBundle } from './build-bundle.js';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));
// The declarations take longer, and have a script of their own.
for (const name of existsSync('dist') ? readdirSync('dist') : []) {
  if (name !== 'types') rmSync(join('dist', name), { recursive: true });
}
rmSync('build', { recursive: true, force: true });

const ENTRY_POINTS = {
  index: 'src/index.ts',
  main: 'src/cli/main.ts',
  worker: 'src/services/msgs/reading/worker.ts',
  generated: 'src/cli/generated.ts',
};

const node = { platform: 'node', format: 'esm', target: 'node20', sourcemap: true, sourcesContent: false };
const { metafile } = await build({
  ...node,
  entryPoints: readdirSync('src', { recursive: true })
    .map((name) => join('src', name))
    .filter((path) => path.endsWith('.ts') && !path.startsWith(join('src', 'console', 'app'))),
  outdir: 'build',
  metafile: true,
});
await build({ ...node, target: 'node12.20', entryPoints: ['src/cli/bin.ts'], outdir: 'dist' });

const moduleOf = (source) => source.replace(/^src(.*)ts$/, 'build$1js');
if (process.argv.includes('--unbundled')) {
  for (const [name, source] of Object.entries(ENTRY_POINTS))
    writeFileSync(`dist/${name}.js`, `export * from '../${moduleOf(source)}';\n`);
} else {
  await buildBundle(ENTRY_POINTS, (source) => metafile.outputs[moduleOf(source)].exports);
}

for (const [ending, folder] of [
  ['.xsd', 'dist/schemas'],
  ['.wsdl', 'dist/schemas'],
  ['.sql', 'dist/migrations'],
]) {
  mkdirSync(folder, { recursive: true });
  for (const file of readdirSync('src', { recursive: true }).filter((name) => name.endsWith(ending))) {
    copyFileSync(join('src', file), join(folder, basename(file)));
  }
}

const { generatedFiles } = await import('../dist/generated.js');
for (const [name, content] of Object.entries(await generatedFiles()))
  writeFileSync(join('dist', name), content);
rmSync('dist/generated.js');

await import('./build-console.js');
