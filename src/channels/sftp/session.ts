import { posix } from 'node:path';
import type { Attributes, FileEntry, SFTPWrapper } from 'ssh2';
import { quote } from '../../text/suggest.js';
import { FIXED_FOLDERS } from './account.js';
import type { SftpAccount } from './account.js';
import { SUBFOLDERS, isDirectory, normalise } from './folders.js';
import type { File } from './folders.js';
import { announceExtension, unreadReplies } from './ssh2-internals.js';
import { OPEN_MODE, STATUS_CODE, denied, endOfFile, failure, noSuchFile, unsupported } from './status.js';
import type { Upload } from './upload.js';

const POSIX_RENAME = 'posix-rename@openssh.com';
const MAX_HANDLES = 100;
const MAX_READ_BYTES = 64 * 1024;
const NAMES_PER_REPLY = 50;
/** Replies that wait for a client which asks without reading. Real clients keep about 64 requests open. */
const MAX_UNREAD_REPLIES = 1024;

interface Handle {
  /** Absent for a directory. */
  file?: File;
  upload?: Upload;
  /** What a directory has yet to list. */
  entries?: FileEntry[];
}

function attributesOf(file?: File): Attributes {
  const time = file?.modified ?? Math.floor(Date.now() / 1000);
  const size = file?.content.length ?? 0;
  return { mode: file ? 0o100644 : 0o40755, uid: 1000, gid: 1000, size, atime: time, mtime: time };
}

function entryOf(filename: string, file?: File): FileEntry {
  const attrs = attributesOf(file);
  const [, day, month, , time] = new Date(attrs.mtime * 1000).toUTCString().split(' ');
  const details = `${String(attrs.size).padStart(10)} ${month} ${day} ${time.slice(0, 5)}`;
  return {
    filename,
    longname: `${file ? '-rw-r--r--' : 'drwxr-xr-x'} 1 party party ${details} ${filename}`,
    attrs,
  };
}

/** The two paths of a `posix-rename`. Each has its length before it. */
function pathsIn(data: Buffer = Buffer.alloc(0)): [from: string, to: string] {
  let position = 0;
  function next(): string {
    const start = position + 4;
    position = start > data.length ? Infinity : start + data.readUInt32BE(position);
    if (position > data.length) throw failure().because(`A request for ${POSIX_RENAME} lacks a path.`);
    return normalise(data.toString('utf8', start, position));
  }
  return [next(), next()];
}

/** Answers the requests of one SFTP session. Returns what ends it. */
export function serveSession(sftp: SFTPWrapper, account: SftpAccount): () => void {
  const handles = new Map<string, Handle>();
  let opened = 0;
  let hasEnded = false;

  /** `answer` sends its own reply. If it throws, the status goes out in its place. */
  function on<Args extends unknown[]>(request: string, answer: (id: number, ...args: Args) => unknown): void {
    const serve = async (id: number, ...args: Args): Promise<void> => {
      if (hasEnded) return;
      if (unreadReplies(sftp) > MAX_UNREAD_REPLIES) {
        account.explain(
          `The session was closed, since the client left ${MAX_UNREAD_REPLIES} replies unread.`,
        );
        return end();
      }
      try {
        await answer(id, ...args);
      } catch (error) {
        const { status, message } = account.statusOf(error);
        sftp.status(id, status, message);
      }
    };
    sftp.on(request, (id: number, ...args: Args) => void serve(id, ...args));
  }
  const ok = (id: number): void => sftp.status(id, STATUS_CODE.OK);

  function open(id: number, make: () => Handle): void {
    if (handles.size >= MAX_HANDLES)
      throw failure('Too many open files').because(
        `The session has ${MAX_HANDLES} open files. Close those that are done.`,
      );
    const name = String(++opened);
    handles.set(name, make());
    sftp.handle(id, Buffer.from(name));
  }

  function handleOf(name: Buffer): Handle {
    const handle = handles.get(name.toString());
    if (!handle)
      throw failure('The handle is not open').because(
        'The client used a file that it has closed, or never opened.',
      );
    return handle;
  }

  function end(): void {
    hasEnded = true;
    for (const { upload } of handles.values()) upload?.abandon('The client went away');
    handles.clear();
    sftp.end();
  }

  on('REALPATH', (id, path: string) => {
    const real = normalise(path);
    sftp.name(id, [{ ...entryOf(real), longname: real }]);
  });
  for (const request of ['STAT', 'LSTAT']) {
    on(request, (id, given: string) => {
      const path = normalise(given);
      sftp.attrs(id, attributesOf(isDirectory(path) ? undefined : account.stat(path)));
    });
  }
  on('FSTAT', (id, name: Buffer) => sftp.attrs(id, attributesOf(handleOf(name).file)));
  on('SETSTAT', (id, path: string) => {
    account.touch(normalise(path));
    ok(id);
  });
  on('FSETSTAT', (id, name: Buffer, { size }: Partial<Attributes>) => {
    const { upload } = handleOf(name);
    if (size !== undefined) upload?.resize(size);
    ok(id);
  });

  on('OPENDIR', (id, given: string) => {
    const path = normalise(given);
    if (!isDirectory(path))
      throw noSuchFile().because(`There is no folder ${quote(path)}. ${FIXED_FOLDERS}`, path);
    const folders = path === '/' ? SUBFOLDERS.map((it) => entryOf(posix.basename(it))) : [];
    const files = account.list(path).map((file) => entryOf(posix.basename(file.path), file));
    open(id, () => ({ entries: [...folders, ...files] }));
  });
  on('READDIR', (id, name: Buffer) => {
    const entries = handleOf(name).entries?.splice(0, NAMES_PER_REPLY) ?? [];
    if (entries.length === 0) throw endOfFile();
    sftp.name(id, entries);
  });

  on('OPEN', (id, path: string, flags: number, { size }: Partial<Attributes>) =>
    open(id, () => {
      if (!(flags & OPEN_MODE.WRITE)) return { file: account.find(normalise(path)) };
      const upload = account.create(normalise(path), flags, size);
      return { file: upload.file, upload };
    }),
  );
  on('READ', (id, name: Buffer, offset: number, length: number) => {
    const data = handleOf(name).file?.content.subarray(offset, offset + Math.min(length, MAX_READ_BYTES));
    if (!data?.length) throw endOfFile();
    sftp.data(id, data);
  });
  on('WRITE', (id, name: Buffer, offset: number, data: Buffer) => {
    const { upload } = handleOf(name);
    if (!upload) throw denied().because('The client wrote to a file that it had opened for reading.');
    upload.write(offset, data);
    ok(id);
  });
  on('CLOSE', async (id, name: Buffer) => {
    const { upload } = handleOf(name);
    handles.delete(name.toString());
    if (upload) await account.finish(upload);
    ok(id);
  });

  on('RENAME', async (id, from: string, to: string) => {
    await account.rename(normalise(from), normalise(to));
    ok(id);
  });
  on('REMOVE', (id, path: string) => {
    account.remove(normalise(path));
    ok(id);
  });
  on('MKDIR', (_, given: string) => {
    const path = normalise(given);
    throw isDirectory(path) ? failure('The directory exists') : denied().because(FIXED_FOLDERS, path);
  });
  on('RMDIR', (_, path: string) => {
    throw denied().because(FIXED_FOLDERS, normalise(path));
  });
  on('SYMLINK', () => {
    throw unsupported().because('There are no links. Put the file itself into Inbound.');
  });
  announceExtension(sftp, POSIX_RENAME, '1');
  on('EXTENDED', async (id, name: string, data?: Buffer) => {
    if (name !== POSIX_RENAME)
      throw unsupported().because(
        `The SFTP extension ${quote(name)} is not offered. Only ${POSIX_RENAME} is.`,
      );
    await account.rename(...pathsIn(data), { replaces: true });
    ok(id);
  });

  sftp.on('end', end).on('error', ({ message }: Error) => {
    account.explain(`The client does not speak SFTP as expected: ${message}.`);
    end();
  });
  return end;
}
