// No version of better-sqlite3 suits every Node: 12 aborts at random on Node 24, and 13 crashes on Node 20.
// So the choice is made here, whatever a lock file or a package manager picked.
import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { assetPath } from '../input/assets.js';
import { InputError, messageOf } from '../input/input-error.js';

const require = createRequire(import.meta.url);

const needsVersion12 = (advice: string): InputError =>
  new InputError(
    `Node ${process.versions.node} needs better-sqlite3 12. ${advice}, or use Node 22 or later.`,
  );

const isMissingBinary = (error: unknown): boolean =>
  ['MODULE_NOT_FOUND', 'ERR_DLOPEN_FAILED'].includes((error as NodeJS.ErrnoException).code ?? '') ||
  messageOf(error).startsWith('Could not locate the bindings file');

function installedVersion(): string | undefined {
  try {
    return (require('better-sqlite3/package.json') as { version: string }).version;
  } catch {
    return undefined;
  }
}

function openWithVersion12(source: string | Buffer, options?: Sqlite.Options): Sqlite.Database {
  const installed = installedVersion();
  if (!installed?.startsWith('12.')) {
    // npm leaves out an optional package that it could not build, and does not say so.
    const cause = installed
      ? `Version ${installed} is installed`
      : 'It is not installed, perhaps for want of a C++ compiler';
    throw needsVersion12(`${cause}. Run "npm install --save-dev better-sqlite3@12"`);
  }
  try {
    return new (require('better-sqlite3') as typeof Sqlite)(source, options);
  } catch (error) {
    if (!isMissingBinary(error)) throw error;
    throw needsVersion12(
      'It is not built for this Node. Allow its install script and run "npm rebuild better-sqlite3"',
    );
  }
}

function openWithVersion13(source: string | Buffer, options?: Sqlite.Options): Sqlite.Database {
  // A checkout has the first, and the package the second. Where none of their binaries suits, npm compiles the third.
  for (const library of ['better-sqlite3-13', assetPath('dist', 'better-sqlite3', 'lib'), 'better-sqlite3']) {
    try {
      return new (require(library) as typeof Sqlite)(source, options);
    } catch (error) {
      if (!isMissingBinary(error)) throw error;
    }
  }
  throw new InputError(
    `No binary of better-sqlite3 suits this system (${process.platform}, ${process.arch}). Install Python, make and a C++ compiler, and then esett-mock again.`,
  );
}

/** Opens a file, or a database in memory, with the version of better-sqlite3 that suits this Node. */
export const openSqlite = parseInt(process.versions.node) >= 22 ? openWithVersion13 : openWithVersion12;
