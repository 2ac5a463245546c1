import { isAbsolute, join, normalize } from 'node:path';
import { InputError } from './input-error.js';
import { readUserFile } from './read-file.js';
import { valueAtPath } from './source.js';
import type { Path, Source } from './source.js';

/** Lets a source name files, relative to `folder`. Never call it for what came over the network. */
export function withFilesIn<T>(folder: string, source: Source<T>): Source<T> {
  return { ...source, files: { folder, named: new Map() } };
}

export function namedPath(folder: string, written: string): string {
  // A scenario written on Windows should work in a Linux container too.
  const name = written.replaceAll('\\', '/');
  return isAbsolute(name) ? normalize(name) : join(folder, name);
}

/**
 * Reads the file whose name stands at `path` in a source. It is read once, so a reset does not depend on the disk.
 * `inlineKey` is the key that carries the text itself, for a source that may name no file.
 */
export function readNamedFile(
  source: Source,
  path: Path,
  { maxBytes, inlineKey }: { maxBytes: number; inlineKey: string },
): { file: string; bytes: Buffer } {
  const { folder = '.', named, isClosed } = source.files ?? {};
  const file = namedPath(folder, String(valueAtPath(source.data, path)));
  if (!named || (isClosed && !named.get(file))) {
    const message = `cannot name a file on the server, since it came over HTTP. Send the file's text as "${inlineKey}"`;
    throw new InputError(source.problem(path, message));
  }
  let bytes = named.get(file);
  try {
    bytes ??= readUserFile(file, maxBytes);
    return { file, bytes };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(source.problem(path, `${file} ${error.problems[0].message}`));
  } finally {
    // A missing file is noted too, so that --watch sees it appear.
    named.set(file, bytes);
  }
}
