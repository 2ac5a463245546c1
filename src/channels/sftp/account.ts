import { posix } from 'node:path';
import { quote } from '../../text/suggest.js';
import type { Login } from '../../market/logins.js';
import { DENIED, NOT_TAKEN, CHANNEL_STALL_MS } from '../gateway.js';
import type { Gateway, Client } from '../gateway.js';
import { answerOf } from '../hand-over.js';
import type { ClientConnection } from '../hand-over.js';
import { INBOUND_FOLDER, PROCESSED_FOLDER, isDirectory, isTemporary } from './folders.js';
import type { File, Folder, Folders } from './folders.js';
import { OPEN_MODE, denied, failure, noSuchFile } from './status.js';
import { Upload } from './upload.js';

const MAX_REMEMBERED = 100;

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
    if (!file) throw noSuchFile();
    return file;
  }

  stat(path: string): File {
    const taken = this.#folder().has(path) ? undefined : this.#justTaken.get(path);
    const file = taken?.wasSeen ? undefined : taken?.file.deref();
    if (taken) taken.wasSeen = true;
    return file ?? this.find(path);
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
    if (old?.isOpen) throw failure('The file is being written');
    if (old && flags & OPEN_MODE.EXCL) throw failure('The file exists');
    if (!old && !(flags & OPEN_MODE.CREAT)) throw noSuchFile();
    const content = old && !(flags & OPEN_MODE.TRUNC) ? old.content : Buffer.alloc(0);
    const file: File = { path, content, modified: Math.floor(Date.now() / 1000), isOpen: true };
    this.folders.put(folder, file, path);
    const { signal } = this.client.sandbox;
    return new Upload(file, {
      claim: this.gateway.budget.claim(),
      append: Boolean(flags & OPEN_MODE.APPEND),
      size,
      onLost: (outcome, explanation) => {
        this.folders.remove(folder, file);
        this.gateway.explain(this.client, outcome, explanation, { url: file.path, signal });
      },
    });
  }

  async finish(upload: Upload): Promise<void> {
    upload.finish();
    // A reset or another client may have removed it meanwhile.
    if (this.#folder().get(upload.file.path) !== upload.file) throw noSuchFile();
    await this.#arrive(upload.file, upload.file.path);
  }

  async rename(from: string, to: string): Promise<void> {
    if (isDirectory(from)) throw denied();
    this.#checkTarget(to);
    const folder = this.#folder();
    if (from !== to && folder.has(to)) throw failure('The file exists');
    const taken = folder.has(from) ? undefined : this.#justTaken.get(from)?.file.deref();
    if (!taken) return this.#arrive(this.find(from), to, from);
    this.#justTaken.delete(from);
    this.#remember(taken, to);
    if (folder.get(taken.path) === taken)
      this.folders.put(folder, taken, posix.join(PROCESSED_FOLDER, posix.basename(to)));
  }

  remove(path: string): void {
    if (isDirectory(path)) throw denied();
    this.folders.remove(this.#folder(), this.find(path));
  }

  /** A file has come to `path`. If a rule fails that, a renamed file stays at `from`, and an upload is lost. */
  async #arrive(file: File, path: string, from?: string): Promise<void> {
    const { gateway, folders, client } = this;
    const folder = this.#folder();
    folders.put(folder, file, path);
    if (file.isOpen) return;
    const reason = reasonToWait(file);
    if (reason) {
      const explanation = `${quote(path)} has not been taken in ${CHANNEL_STALL_MS / 1000} s. ${reason}`;
      file.reminder = setTimeout(
        () => gateway.explain(client, NOT_TAKEN, explanation, { url: path }),
        CHANNEL_STALL_MS,
      ).unref();
      return;
    }

    // It moves first, so that a rename which is already on its way finds it.
    folders.put(folder, file, posix.join(PROCESSED_FOLDER, posix.basename(path)));
    this.#remember(file, path);
    const submission = { content: file.content, login: this.#login() };
    const run = await gateway.receive(client, { url: path }, (exchange) => {
      exchange.keepRequest(submission.content);
      return submission;
    });
    if (!run.entry.messageId) {
      this.#justTaken.delete(path);
      if (from && folder.get(file.path) === file) folders.put(folder, file, from);
      else folders.remove(folder, file);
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
      this.gateway.explain(this.client, NOT_TAKEN, explanation, { url: path });
      throw directory === PROCESSED_FOLDER ? denied() : noSuchFile();
    }
    if (isDirectory(path)) throw failure('The path is a directory');
    if (!/^\P{Cc}{1,255}$/u.test(posix.basename(path))) throw failure('The file name is not valid');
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
