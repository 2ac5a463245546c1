import { posix } from 'node:path';
import type { Login } from '../../market/logins.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import type { Sandboxes } from '../../sandbox/sandboxes.js';

export const INBOUND_FOLDER = '/Inbound';
export const PROCESSED_FOLDER = '/Processed';
export const SUBFOLDERS = [INBOUND_FOLDER, PROCESSED_FOLDER];

/** What all the folders of all sandboxes keep together. The oldest files give way. */
export const MAX_FOLDER_BYTES = 128 * 1024 * 1024;
export const MAX_KEPT_FILES = 10_000;

export interface File {
  path: string;
  content: Buffer;
  /** Real time, in seconds. */
  modified: number;
  /** While it is being written. */
  isOpen: boolean;
  /** Runs while the file lies where it will not be taken. */
  reminder?: NodeJS.Timeout;
}

/** A party's files, by path. They live in memory, so no path can lead to the disk. */
export type Folder = Map<string, File>;

/** The one spelling of a path. `..` stops at the party's own folder. */
export function normalise(path: string): string {
  return posix
    .resolve('/', path.replaceAll('\\', '/'))
    .replace(
      /^\/[^/]+/,
      (first) => SUBFOLDERS.find((it) => it.toLowerCase() === first.toLowerCase()) ?? first,
    );
}

export const isDirectory = (path: string): boolean => path === '/' || SUBFOLDERS.includes(path);

/** The names under which clients upload what they will rename when it is whole. */
export const isTemporary = (path: string): boolean =>
  /^[.~]|~$|\.(tmp|temp|part|partial|filepart|writing|uploading|inprogress)([._-]?[\da-f-]+)?$/i.test(
    posix.basename(path),
  );

export class Folders {
  readonly #bySandbox = new Map<Sandbox, Map<string, Folder>>();
  readonly #kept = new Map<File, { folder: Folder; bytes: number }>();
  #bytes = 0;

  constructor(sandboxes: Sandboxes) {
    sandboxes.forEach((sandbox) => {
      const clear = (): void => this.#clear(sandbox);
      sandbox.on('reset', clear).on('close', clear);
    });
  }

  /** A login for several parties has a folder of its own, which none of them sees. */
  of(sandbox: Sandbox, { parties, username }: Login): Folder {
    const key = parties.length === 1 ? `party ${parties[0].id}` : `user ${username}`;
    const folders = this.#bySandbox.get(sandbox) ?? new Map<string, Folder>();
    const folder = folders.get(key) ?? new Map<string, File>();
    this.#bySandbox.set(sandbox, folders.set(key, folder));
    return folder;
  }

  /** Puts a file at `path`, in place of any that was there. */
  put(folder: Folder, file: File, path: string): void {
    this.#unlist(folder, file);
    const replaced = folder.get(path);
    if (replaced) this.remove(folder, replaced);
    folder.set((file.path = path), file);
    // An upload counts towards the channel's room until it is closed.
    if (file.isOpen) return;
    this.#kept.set(file, { folder, bytes: file.content.length });
    this.#bytes += file.content.length;
    for (const [oldest, { folder: home }] of this.#kept) {
      if (this.#bytes <= MAX_FOLDER_BYTES && this.#kept.size <= MAX_KEPT_FILES) break;
      this.remove(home, oldest);
    }
  }

  remove(folder: Folder, file: File): void {
    this.#unlist(folder, file);
    // A client that is reading it must not keep it in memory.
    if (!file.isOpen) file.content = Buffer.alloc(0);
  }

  #unlist(folder: Folder, file: File): void {
    clearTimeout(file.reminder);
    if (folder.get(file.path) === file) folder.delete(file.path);
    this.#bytes -= this.#kept.get(file)?.bytes ?? 0;
    this.#kept.delete(file);
  }

  #clear(sandbox: Sandbox): void {
    for (const folder of this.#bySandbox.get(sandbox)?.values() ?? [])
      for (const file of folder.values()) this.remove(folder, file);
    this.#bySandbox.delete(sandbox);
  }
}
