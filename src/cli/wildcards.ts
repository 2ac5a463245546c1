import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/**
 * The files that `*` and `?` in a file's name stand for. The shells of Windows leave this to the program.
 * A pattern that matches nothing stays, so that it is reported as a missing file.
 */
export function expandWildcards(path: string): string[] {
  const [folder, name] = [dirname(path), basename(path)];
  if (!/[*?]/.test(name)) return [path];
  const source = name
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  const pattern = new RegExp(`^${source}$`, 'iu');
  const matches = namesIn(folder).filter((candidate) => pattern.test(candidate));
  return matches.length > 0 ? matches.map((match) => join(folder, match)) : [path];
}
