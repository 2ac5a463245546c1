const CAUSES: [code: string, cause: string][] = [
  ['SQLITE_FULL', 'the disk is full'],
  ['SQLITE_READONLY', 'the file or its folder is read-only, or the file was moved or deleted'],
  ['SQLITE_CANTOPEN', 'its folder is read-only, or is gone'],
  ['SQLITE_IOERR', 'the disk refused it, and may be full or read-only'],
];

/** The disk did not take a change. It is no bug, so it is shown as its message alone. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
}

/** A StorageError where SQLite blames the disk, and otherwise the error itself. */
export function blameDisk(error: unknown, file: string): unknown {
  const code = String((error as { code?: unknown } | undefined)?.code);
  const cause = CAUSES.find(([prefix]) => code.startsWith(prefix))?.[1];
  if (!cause) return error;
  return new StorageError(
    `The database ${file} cannot be written: ${cause}. Make room, or name another file with --db.`,
  );
}
