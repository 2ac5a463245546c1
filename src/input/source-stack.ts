import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import type { SourceMapPayload } from 'node:module';
import { dirname, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { assetPath } from './assets.js';

/** The bundle's map is slow to read, and too large to keep for good. */
const maps = new Map<string, WeakRef<SourceMap>>();

function mapOf(file: string): SourceMap {
  let map = maps.get(file)?.deref();
  if (!map) {
    map = new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')) as SourceMapPayload);
    maps.set(file, new WeakRef(map));
  }
  return map;
}

function placeInSource(location: string, line: number, column: number): string | undefined {
  try {
    const file = location.startsWith('file:') ? fileURLToPath(location) : location;
    const entry = mapOf(file).findEntry(line - 1, column - 1);
    if (!('originalSource' in entry)) return undefined;
    const path = resolve(dirname(file), entry.originalSource);
    return `${path}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  } catch {
    // A stack that names the bundle is better than a second failure.
    return undefined;
  }
}

/** A frame names the bundle by its path, and an ES module by its URL. */
function builtFrames(): RegExp {
  const folders = ['dist', 'build']
    .map((name) => assetPath(name))
    .flatMap((folder) => [folder + sep, `${pathToFileURL(folder).href}/`])
    .map((start) => start.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`((?:${folders.join('|')})\\S+\\.c?js):(\\d+):(\\d+)`, 'g');
}

/**
 * Makes an error's stack name src/*.ts in place of the bundle. Node's own source maps would read every map at start-up,
 * and a library should not turn them on for its host.
 */
export function withSourceStack<T>(error: T): T {
  if (!(error instanceof Error) || typeof error.stack !== 'string') return error;
  const stack = error.stack.replace(
    builtFrames(),
    (frame, location: string, line: string, column: string) =>
      placeInSource(location, Number(line), Number(column)) ?? frame,
  );
  Reflect.set(error, 'stack', stack);
  return error;
}
