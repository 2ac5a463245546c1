// An ESLint rule. Unlike eslint-plugin-import's no-cycle, it also follows imports of types.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The source files that a text imports or re-exports, each with the place where it is named. */
function importsIn(text, file) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const stem = resolve(dirname(file), fileName).replace(/\.js$/, '');
    const path = [`${stem}.ts`, `${stem}.tsx`].find((candidate) => existsSync(candidate));
    return path ? { path, pos } : [];
  });
}

/** An editor keeps the rule loaded while files change, so each entry has its file's time. */
const cache = new Map();

function importsOf(file) {
  const time = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (time === undefined) return [];
  if (cache.get(file)?.time !== time)
    cache.set(file, { time, imports: importsIn(readFileSync(file, 'utf8'), file) });
  return cache.get(file).imports;
}

/** The shortest chain of imports from one file to another, among the files not yet `seen`. */
function chainBetween(from, to, seen) {
  const chains = [[from]];
  for (const chain of chains) {
    const last = chain.at(-1);
    if (last === to) return chain;
    if (seen.has(last)) continue;
    seen.add(last);
    chains.push(...importsOf(last).map(({ path }) => [...chain, path]));
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: 'problem', schema: [] },
  create: ({ filename, sourceCode, cwd, report }) => ({
    Program() {
      const seen = new Set();
      for (const { path, pos } of importsIn(sourceCode.text, filename)) {
        const chain = chainBetween(path, filename, seen);
        if (!chain) continue;
        const names = [filename, ...chain].map((file) => relative(cwd, file).replaceAll('\\', '/'));
        report({ loc: sourceCode.getLocFromIndex(pos), message: `Import cycle: ${names.join(' -> ')}` });
        return;
      }
    },
  }),
};
