import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from './input-error.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program has it open',
  EISDIR: 'it is a folder',
};

export function describeFileError(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

/** Reads a file that the user named. */
export function readUserFile(file: string, maxBytes: number): Buffer {
  try {
    if (statSync(file).size > maxBytes) throw new Error(`it is larger than ${maxBytes} bytes`);
    return readFileSync(file);
  } catch (error) {
    throw new InputError({ file, message: `cannot be read: ${describeFileError(error)}` });
  }
}
