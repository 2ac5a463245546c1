import { existsSync, linkSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { InputError } from './input-error.js';
import { describeFileError, readUserFile } from './read-file.js';

const MAX_STATE_BYTES = 1024 * 1024;

/** The path of something that is kept between runs, such as a key. */
export function statePath(stateDir: string | undefined, name: string): string {
  if (stateDir) return resolve(stateDir, name);
  // A variable that is set but empty counts as unset.
  const home = process.env.XDG_STATE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.local', 'state');
  return resolve(home, 'esett-mock', name);
}

export function readState(file: string): string | undefined {
  return existsSync(file) ? readUserFile(file, MAX_STATE_BYTES).toString() : undefined;
}

function placeUnlessTaken(draft: string, file: string): void {
  try {
    linkSync(draft, file);
  } catch {
    // Some file systems, such as a container's shared folders, have no links.
    if (!existsSync(file)) renameSync(draft, file);
  }
}

function placeOver(draft: string, file: string, content: string): void {
  try {
    renameSync(draft, file);
  } catch (error) {
    // Windows cannot replace a file that is open, as when a parallel run has just written the same one.
    if (readState(file) !== content) throw error;
  }
}

/** Writes a file whole or not at all. Without `replace`, a file that a parallel run wrote first is kept. */
export function writeState(file: string, content: string, { replace = true, mode = 0o600 } = {}): void {
  const draft = `${file}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, content, { mode });
    if (replace) placeOver(draft, file, content);
    else placeUnlessTaken(draft, file);
  } catch (error) {
    const message = `cannot be written: ${describeFileError(error)}. Choose a folder with --state-dir`;
    throw new InputError({ file, message });
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

/** The file's content, which `make` gives on the first run, or once the kept one is no longer good. */
export async function keptOrMade(
  file: string,
  make: () => string | Promise<string>,
  isGood: (content: string) => boolean,
): Promise<string> {
  const kept = readState(file);
  if (kept !== undefined && isGood(kept)) return kept;
  const made = await make();
  writeState(file, made, { replace: kept !== undefined });
  return readState(file) ?? made;
}
