import { existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { InputError } from './input-error.js';
import { describeFileError } from './read-file.js';

/** The path of something that is kept between runs, such as a key. */
export function statePath(stateDir: string | undefined, name: string): string {
  const home = process.env.XDG_STATE_HOME ?? process.env.LOCALAPPDATA ?? join(homedir(), '.local', 'state');
  return resolve(stateDir ?? join(home, 'esett-mock'), name);
}

/** Writes a file whole or not at all. Without `replace`, a file that a parallel run wrote first is kept. */
export function writeState(file: string, content: string, { replace = true, mode = 0o600 } = {}): void {
  const draft = `${file}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, content, { mode });
    (replace ? renameSync : linkSync)(draft, file);
  } catch (error) {
    if (replace || !existsSync(file))
      throw new InputError({
        file,
        message: `cannot be written: ${describeFileError(error)}. Choose a folder with --state-dir`,
      });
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
  const exists = existsSync(file);
  if (!exists || !isGood(readFileSync(file, 'utf8'))) writeState(file, await make(), { replace: exists });
  return readFileSync(file, 'utf8');
}
