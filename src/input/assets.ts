import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const packageRoot = dirname(createRequire(import.meta.url).resolve('esett-mock/package.json'));

/** The path of a file that ships in the package, wherever the package is installed. */
export function assetPath(...segments: string[]): string {
  return join(packageRoot, ...segments);
}
