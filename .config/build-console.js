// Builds the console into dist/console. build.js runs this from the root of the package.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { metafile } = await build({
  entryPoints: [
    { in: 'src/console/app/main.tsx', out: 'app' },
    { in: 'src/console/app/styles/index.css', out: 'app' },
    'src/console/app/index.html',
    'src/console/app/icon.svg',
  ],
  loader: { '.html': 'copy', '.svg': 'copy' },
  entryNames: '[name]',
  banner: { js: '/*! The licences of the libraries in this file are in licences.txt. */' },
  outdir: 'dist/console',
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome123', 'firefox120', 'safari17.5'],
  metafile: true,
});

const packages = Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []);
const notices = [...new Set(packages)].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  return `${name} ${version}\n\n${readFileSync(`${folder}/LICENSE`, 'utf8').trim()}\n`;
});
writeFileSync('dist/console/licences.txt', notices.join('\n\n'));
