// Builds dist/. The source is bundled, since loading its many small files would double the start-up time.
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));
// The declarations take longer, and have a script of their own.
for (const name of existsSync('dist') ? readdirSync('dist') : []) {
  if (name !== 'types') rmSync(join('dist', name), { recursive: true });
}

const node = { bundle: true, packages: 'external', platform: 'node', format: 'esm', outdir: 'dist' };
await build({
  ...node,
  splitting: true,
  target: 'node20',
  entryPoints: {
    index: 'src/index.ts',
    main: 'src/cli/main.ts',
    worker: 'src/services/msgs/reading/worker.ts',
    generated: 'src/cli/generated.ts',
  },
});
await build({ ...node, bundle: false, target: 'node12.20', entryPoints: ['src/cli/bin.ts'] });

for (const [ending, folder] of [
  ['.xsd', 'dist/schemas'],
  ['.sql', 'dist/migrations'],
]) {
  mkdirSync(folder);
  for (const file of readdirSync('src', { recursive: true }).filter((name) => name.endsWith(ending))) {
    copyFileSync(join('src', file), join(folder, basename(file)));
  }
}

const { generatedFiles } = await import('../dist/generated.js');
for (const [name, content] of Object.entries(await generatedFiles()))
  writeFileSync(join('dist', name), content);
rmSync('dist/generated.js');

await import('./build-console.js');
