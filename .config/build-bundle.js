// Puts the source, and the libraries that a start needs, into dist/bundle.cjs. Node takes far longer to find and link
// many small files than to pass over the unused part of one. Each module in it still runs only on first use.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

/** Fastify loads these for its logger, its `inject` and its own schema compilers, and the mock uses none of them. */
const UNUSED_BY_FASTIFY = [
  'pino',
  'light-my-request',
  '@fastify/ajv-compiler',
  '@fastify/fast-json-stringify-compiler',
];

/** Fastify and commander require these at once, for features that most starts never use. */
const lateBuiltins = {
  name: 'late-builtins',
  setup(build) {
    build.onResolve({ filter: /^node:(http2|https|child_process)$/ }, ({ path, kind, namespace }) =>
      kind === 'require-call' && namespace === 'file' ? { path, namespace: 'late' } : undefined,
    );
    build.onLoad({ filter: /^/, namespace: 'late' }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require('${path}')[name] });`,
    }));
  },
};

/** `entryPoints` has the source file of each name. A file in dist/ by that name gets the exports in `exportsOf(source)`. */
export async function buildBundle(entryPoints, exportsOf) {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.entries(entryPoints);
  const { metafile } = await build({
    stdin: {
      contents: entries.map(([name, source]) => `exports.${name} = () => require('./${source}');`).join('\n'),
      resolveDir: '.',
    },
    outfile: 'dist/bundle.cjs',
    bundle: true,
    // What users install stays outside. Any other package goes in.
    external: [...Object.keys(dependencies), ...UNUSED_BY_FASTIFY],
    plugins: [lateBuiltins],
    platform: 'node',
    target: 'node20',
    // As an ES module, it would load every outside package at once.
    format: 'cjs',
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: `/*! The licences of the libraries in this file are in licences.txt. */
'use strict';const bundleUrl=require('node:url').pathToFileURL(__filename).href;`,
    },
    legalComments: 'none',
    // Names stay, for stack traces and profiles. Lines stay short, since Node prints the one that threw.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    sourcemap: true,
    sourcesContent: false,
    // The map names node_modules/, even where that is a link.
    preserveSymlinks: true,
    metafile: true,
  });
  writeFileSync('dist/licences.txt', licencesOf(metafile));

  // With `import`, Node would first scan the whole bundle for its exports.
  for (const [name, source] of entries)
    writeFileSync(
      `dist/${name}.js`,
      `import { createRequire } from 'node:module';
export const { ${exportsOf(source).join(', ')} } = createRequire(import.meta.url)('./bundle.cjs').${name}();
`,
    );
}
