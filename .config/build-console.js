// Builds the console into dist/console. build.js runs this from the root of the package.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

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

writeFileSync('dist/console/licences.txt', licencesOf(metafile));
