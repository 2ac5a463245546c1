// A harness often reads the ready line from a pipe, and no more. That must not stall, swell or keep the server.
import { Socket } from 'node:net';

const MAX_UNREAD_BYTES = 1024 * 1024;
/** How long a reader gets to take the rest, once the server has stopped. */
const FLUSH_MS = 2000;

const linesIn = (text: string | Uint8Array): number => Buffer.from(text).toString().split('\n').length - 1;

/** Node waits for the reader of a terminal, and on Windows for that of a pipe. It has no public switch for this. */
function neverBlock(stream: NodeJS.WriteStream): void {
  (stream as { _handle?: { setBlocking?(blocks: boolean): void } })._handle?.setBlocking?.(false);
  // On Windows it also gives a pipe writing methods of its own, which wait.
  if (stream instanceof Socket)
    for (const name of ['_write', '_writev']) Reflect.deleteProperty(stream, name);
}

/** Drops what anyone writes while too much is unread, and says how much once the reader has caught up. */
export function boundUnreadOutput(stream: NodeJS.WriteStream): void {
  neverBlock(stream);
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  let dropped: number | undefined;
  stream.on('drain', () => {
    if (dropped === undefined) return;
    write(
      `esett-mock dropped ${dropped} line${dropped === 1 ? '' : 's'} here, because nobody read the log.\n`,
    );
    dropped = undefined;
  });
  stream.write = (text: string | Uint8Array, ...rest: unknown[]): boolean => {
    if (dropped === undefined && stream.writableLength < MAX_UNREAD_BYTES) return write(text, ...rest);
    dropped = (dropped ?? 0) + linesIn(text);
    const done = rest.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return true;
  };
}

/** Unread output would keep the process for ever. Without any, it ends at once and by itself. */
export function exitDespiteUnreadOutput(): void {
  setTimeout(() => process.exit(), FLUSH_MS).unref();
}
