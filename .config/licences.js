import { readFileSync, readdirSync } from 'node:fs';

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim());
  const stated = `The package has no licence file. Its licence is ${license}, and its author is ${author?.name ?? author}.`;
  return `${name} ${version}\n\n${texts.join('\n\n') || stated}\n`;
}

/** The licence of each package in a bundle, from esbuild's metafile. */
export function licencesOf({ inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  return [...new Set(folders)].sort().map(noticeOf).join('\n\n');
}
