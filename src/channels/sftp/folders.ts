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

/** A party's files, by path. They are served from memory, so no path can lead to the disk. */
export class Folder extends Map<string, File> {
  readonly #signal: AbortSignal;

  constructor(
    readonly sandbox: Sandbox,
    private readonly owner: string,
  ) {
    super();
    this.#signal = sandbox.signal;
  }

  /** With `--db`, stores which file each of these paths has, or that it has none. All are stored, or none. */
  save(...changes: [path: string | undefined, file?: File][]): void {
    const { database, isDurable } = this.sandbox;
    if (!isDurable || this.#signal.aborted) return;
    database.transaction(() => {
      for (const [path, file] of changes) {
        if (path === undefined) continue;
        database.run('DELETE FROM sftp_files WHERE owner = ? AND path = ?', this.owner, path);
        if (!file || file.isOpen) continue;
        const row = [this.owner, path, file.modified, file.content];
        database.run('INSERT INTO sftp_files VALUES (NULL, ?, ?, ?, ?)', ...row);
      }
    });
  }
}

interface StoredFile extends Pick<File, 'path' | 'modified' | 'content'> {
  owner: string;
}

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

/** The folders in memory. Whoever changes one calls its `save` first, so that a full disk changes nothing. */
export class Folders {
  readonly #bySandbox = new Map<Sandbox, Map<string, Folder>>();
  readonly #kept = new Map<File, { folder: Folder; bytes: number }>();
  #bytes = 0;

  constructor(sandboxes: Sandboxes) {
    sandboxes.forEach((sandbox) => {
      sandbox.on('reset', () => this.#load(sandbox)).on('close', () => this.#clear(sandbox));
      this.#load(sandbox);
    });
  }

  /** A login for several parties has a folder of its own, which none of them sees. */
  of(sandbox: Sandbox, { parties, username }: Login): Folder {
    return this.#folderOf(sandbox, parties.length === 1 ? `party ${parties[0].id}` : `user ${username}`);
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
      home.sandbox.guard('dropping an old SFTP file', () => home.save([oldest.path]));
      this.remove(home, oldest);
    }
  }

  remove(folder: Folder, file: File): void {
    this.#unlist(folder, file);
    // A client that is reading it must not keep it in memory.
    if (!file.isOpen) file.content = Buffer.alloc(0);
  }

  #folderOf(sandbox: Sandbox, owner: string): Folder {
    const folders = this.#bySandbox.get(sandbox) ?? new Map<string, Folder>();
    const folder = folders.get(owner) ?? new Folder(sandbox, owner);
    this.#bySandbox.set(sandbox, folders.set(owner, folder));
    return folder;
  }

  #load(sandbox: Sandbox): void {
    this.#clear(sandbox);
    const sql = 'SELECT owner, path, modified, content FROM sftp_files ORDER BY sequence';
    sandbox.guard('reading the SFTP folders', () => {
      for (const { owner, ...file } of sandbox.database.all<StoredFile>(sql))
        this.put(this.#folderOf(sandbox, owner), { ...file, isOpen: false }, file.path);
    });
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
