import { posix } from 'node:path';
import { quote } from '../../text/suggest.js';
import type { Login } from '../../market/logins.js';
import { DENIED, NOT_TAKEN, CHANNEL_STALL_MS } from '../gateway.js';
import type { Gateway, Client } from '../gateway.js';
import { answerOf } from '../transfer-answer.js';
import type { ClientConnection } from '../transfer-answer.js';
import { INBOUND_FOLDER, PROCESSED_FOLDER, isDirectory, isTemporary } from './folders.js';
import type { File, Folder, Folders } from './folders.js';
import { OPEN_MODE, StatusError, denied, failure, noSuchFile } from './status.js';
import { Upload } from './upload.js';

const MAX_REMEMBERED = 100;

export const FIXED_FOLDERS =
  'The folders are Inbound and Processed, and none can be made, renamed or removed.';

/** Why a file is left where it lies, if it is. */
function reasonToWait({ path, content }: File): string | undefined {
  if (posix.dirname(path) !== INBOUND_FOLDER) return 'It lies outside Inbound. Move it there.';
  if (isTemporary(path)) return 'Its name marks it as unfinished. Rename it.';
  return content.length === 0 ? 'It is empty.' : undefined;
}

/** What one connection may do to its party's folder. Paths are normalised. */
export class SftpAccount {
  /**
   * eSett polls, so a client may count on finding its file a moment after the upload. The mock takes files
   * at once. For the connection that wrote it, a taken file still answers one stat, a chmod and a rename.
   */
  readonly #justTaken = new Map<string, { file: WeakRef<File>; wasSeen: boolean }>();

  constructor(
    private readonly gateway: Gateway,
    private readonly folders: Folders,
    private readonly client: Client,
    private readonly line: ClientConnection,
  ) {}

  find(path: string): File {
    const file = this.#folder().get(path);
    if (file) return file;
    const hint = posix.dirname(path) === INBOUND_FOLDER ? ' A finished file moves to Processed at once.' : '';
    throw noSuchFile().because(`There is no file ${quote(path)}.${hint}`, path);
  }

  /** Records why something that the client asked for failed, and returns the status for it. */
  statusOf(error: unknown): StatusError {
    if (!(error instanceof StatusError)) {
      this.client.sandbox.reportFailure(error, 'serving SFTP');
      return failure();
    }
    if (error.explanation) this.explain(error.explanation, error.path);
    return error;
  }

  explain(explanation: string, path?: string): void {
    this.gateway.explain(this.client, NOT_TAKEN, explanation, { url: path });
  }

  stat(path: string): File {
    const taken = this.#folder().has(path) ? undefined : this.#justTaken.get(path);
    const file = taken?.wasSeen ? undefined : taken?.file.deref();
    if (taken) taken.wasSeen = true;
    return file ?? this.#probe(path);
  }

  /** Modes and times mean nothing here, so setting them only needs the path to exist. */
  touch(path: string): void {
    if (!isDirectory(path) && !this.#justTaken.has(path)) this.find(path);
  }

  list(directory: string): File[] {
    for (const taken of this.#justTaken.values()) taken.wasSeen = true;
    return [...this.#folder().values()].filter(({ path }) => posix.dirname(path) === directory);
  }

  create(path: string, flags: number, size: number | undefined): Upload {
    this.#checkTarget(path);
    const folder = this.#folder();
    const old = folder.get(path);
    if (old?.isOpen)
      throw failure('The file is being written').because(
        `${quote(path)} is still open for another upload.`,
        path,
      );
    if (old && flags & OPEN_MODE.EXCL)
      throw failure('The file exists').because(
        `${quote(path)} exists, and the client asked for a new file.`,
        path,
      );
    if (!old && !(flags & OPEN_MODE.CREAT))
      throw noSuchFile().because(
        `There is no file ${quote(path)}, and the client did not ask to create it.`,
        path,
      );
    if (old) folder.save([path]);
    const content = old && !(flags & OPEN_MODE.TRUNC) ? old.content : Buffer.alloc(0);
    const file: File = { path, content, modified: Math.floor(Date.now() / 1000), isOpen: true };
    this.folders.put(folder, file, path);
    const { signal } = this.client.sandbox;
    return new Upload(file, {
      claim: this.gateway.budget.claim(),
      append: Boolean(flags & OPEN_MODE.APPEND),
      size,
      signal,
      onLost: (outcome, explanation) => {
        this.folders.remove(folder, file);
        this.gateway.explain(this.client, outcome, explanation, { url: file.path, signal });
      },
    });
  }

  async finish(upload: Upload): Promise<void> {
    upload.finish();
    const { file, signal } = upload;
    const folder = this.#folder();
    if (signal.aborted) throw noSuchFile();
    if (folder.get(file.path) !== file)
      throw noSuchFile().because(
        `${quote(file.path)} was removed or replaced while it was written.`,
        file.path,
      );
    await this.#arrive(file, file.path);
  }

  /** SFTP's own rename never replaces a file, and OpenSSH's `posix-rename` does. */
  async rename(from: string, to: string, { replaces = false } = {}): Promise<void> {
    if (isDirectory(from)) throw denied().because(FIXED_FOLDERS, from);
    this.#checkTarget(to);
    const folder = this.#folder();
    if (from !== to && folder.has(to) && !replaces)
      throw failure('The file exists').because(
        `${quote(to)} exists. Remove it first, or use posix-rename.`,
        to,
      );
    const taken = folder.has(from) ? undefined : this.#justTaken.get(from)?.file.deref();
    if (!taken) return this.#arrive(this.find(from), to, from);
    if (folder.get(taken.path) === taken) {
      const processed = posix.join(PROCESSED_FOLDER, posix.basename(to));
      folder.save([taken.path], [processed, taken]);
      this.folders.put(folder, taken, processed);
    }
    this.#justTaken.delete(from);
    this.#remember(taken, to);
  }

  remove(path: string): void {
    if (isDirectory(path)) throw denied().because(FIXED_FOLDERS, path);
    const [folder, file] = [this.#folder(), this.#probe(path)];
    folder.save([path]);
    this.folders.remove(folder, file);
  }

  /** Clients look for a name, or clear it, before they use it. That there is no such file is no failure. */
  #probe(path: string): File {
    const file = this.#folder().get(path);
    if (!file) throw noSuchFile();
    return file;
  }

  /** Leaves a file where it will not be taken yet. */
  #leave(file: File, path: string, from: string | undefined, reason: string | undefined): void {
    const folder = this.#folder();
    try {
      folder.save([from], [path, file]);
    } catch (error) {
      if (!from) this.folders.remove(folder, file);
      throw error;
    }
    this.folders.put(folder, file, path);
    if (!reason) return;
    const explanation = `${quote(path)} has not been taken in ${CHANNEL_STALL_MS / 1000} s. ${reason}`;
    file.reminder = setTimeout(() => this.explain(explanation, path), CHANNEL_STALL_MS).unref();
  }

  /** A file has come to `path`. If a rule fails that, a renamed file stays at `from`, and an upload is lost. */
  async #arrive(file: File, path: string, from?: string): Promise<void> {
    const { gateway, folders, client } = this;
    const folder = this.#folder();
    const reason = file.isOpen ? undefined : reasonToWait({ ...file, path });
    if (file.isOpen || reason) return this.#leave(file, path, from, reason);

    const replaced = folder.get(path);
    if (replaced && replaced !== file) this.remove(path);
    const processed = posix.join(PROCESSED_FOLDER, posix.basename(path));
    const replacesProcessed = folder.has(processed);
    const saveAsItIs = (...paths: (string | undefined)[]): void =>
      folder.save(...paths.map((it): [string | undefined, File?] => [it, folder.get(it ?? '')]));
    // It moves first, so that a rename which is already on its way finds it.
    folders.put(folder, file, processed);
    this.#remember(file, path);
    const submission = {
      content: file.content,
      login: this.#login(),
      onStore: () => saveAsItIs(from, file.path),
    };
    const run = await gateway.receive(client, { url: path }, (exchange) => {
      exchange.keepRequest(submission.content);
      return submission;
    });
    if (!run.entry.messageId) {
      this.#justTaken.delete(path);
      const last = file.path;
      if (from && folder.get(last) === file) folders.put(folder, file, from);
      else folders.remove(folder, file);
      if (replacesProcessed || last !== processed)
        client.sandbox.guard('removing an SFTP file', () => saveAsItIs(last));
    }
    const answer = await answerOf(run, this.line);
    if (answer !== 'taken') throw answer === 'denied' ? denied() : failure();
  }

  #remember(file: File, path: string): void {
    this.#justTaken.delete(path);
    this.#justTaken.set(path, { file: new WeakRef(file), wasSeen: false });
    const [oldest] = this.#justTaken.keys();
    if (this.#justTaken.size > MAX_REMEMBERED) this.#justTaken.delete(oldest);
  }

  #checkTarget(path: string): void {
    const directory = posix.dirname(path);
    if (directory === PROCESSED_FOLDER || !isDirectory(directory)) {
      const explanation = `Nothing can be written to ${quote(directory)}. The login starts in the party's own folder: put the file into Inbound.`;
      throw (directory === PROCESSED_FOLDER ? denied() : noSuchFile()).because(explanation, path);
    }
    if (isDirectory(path))
      throw failure('The path is a directory').because(
        `${quote(path)} is a folder. Add the file's name.`,
        path,
      );
    if (!/^\P{Cc}{1,255}$/u.test(posix.basename(path)))
      throw failure('The file name is not valid').because(
        'A file name has at most 255 characters, and no control characters.',
      );
  }

  #login(): Login {
    const login = this.gateway.loginOf(this.client);
    if (typeof login !== 'string') return login;
    this.gateway.explain(this.client, DENIED, login);
    throw denied();
  }

  #folder(): Folder {
    if (!this.client.sandbox.isOpen) throw failure();
    return this.folders.of(this.client.sandbox, this.#login());
  }
}
