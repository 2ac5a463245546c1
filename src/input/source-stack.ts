import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import type { SourceMapPayload } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { assetPath } from './assets.js';

const FRAME = /(file:\/\/\S+\.js):(\d+):(\d+)/g;

function placeInSource(url: string, line: number, column: number): string | undefined {
  try {
    const payload = JSON.parse(readFileSync(new URL(`${url}.map`), 'utf8')) as SourceMapPayload;
    const entry = new SourceMap(payload).findEntry(line - 1, column - 1);
    if (!('originalSource' in entry)) return undefined;
    const path = fileURLToPath(new URL(entry.originalSource, url));
    return `${path}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  } catch {
    // A stack that names the bundle is better than a second failure.
    return undefined;
  }
}

/**
 * Makes an error's stack name src/*.ts in place of the bundle. Node's own source maps would read every map at start-up,
 * and a library should not turn them on for its host.
 */
export function withSourceStack<T>(error: T): T {
  if (!(error instanceof Error) || typeof error.stack !== 'string') return error;
  const builds = ['dist', 'build'].map((folder) => `${pathToFileURL(assetPath(folder)).href}/`);
  const stack = error.stack.replace(
    FRAME,
    (frame, url: string, line: string, column: string) =>
      (builds.some((it) => url.startsWith(it)) && placeInSource(url, Number(line), Number(column))) || frame,
  );
  Reflect.set(error, 'stack', stack);
  return error;
}
