import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gunzip, inflate } from 'node:zlib';
import { quote } from '../text/suggest.js';

/** A client that sends or takes nothing for this long is let go. */
export const STALL_MS = 30_000;
export const MAX_BYTES_IN_FLIGHT = 256 * 1024 * 1024;
/** A body this small is never turned away for want of room. */
const SMALL_BYTES = 64 * 1024;

export class BodyError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const DECODERS = new Map([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
]);

interface Limit {
  maxBytes: number;
  tooLarge: string;
}

/** Reads request bodies, and bounds the memory that all of them together may hold. */
export class BodyReader {
  #inFlight = 0;

  /** Runs `use` on the unzipped body. Throws a BodyError for one that is refused. */
  async read<T>(request: IncomingMessage, limit: Limit, use: (body: Buffer) => Promise<T>): Promise<T> {
    let held = 0;
    const hold = (bytes: number): void => {
      this.#inFlight += bytes - held;
      held = bytes;
      if (bytes > limit.maxBytes) throw new BodyError(413, limit.tooLarge);
      if (bytes > SMALL_BYTES && this.#inFlight > MAX_BYTES_IN_FLIGHT) {
        throw new BodyError(
          503,
          `The mock is already reading ${MAX_BYTES_IN_FLIGHT / 1024 / 1024} MB of requests. Send fewer large ones at a time.`,
        );
      }
    };
    try {
      if (Number(request.headers['content-length']) > limit.maxBytes)
        throw new BodyError(413, limit.tooLarge);
      const body = await unzip(await collect(request, hold), request.headers['content-encoding'], limit);
      hold(body.length);
      return await use(body);
    } finally {
      this.#inFlight -= held;
    }
  }
}

function collect(request: IncomingMessage, hold: (bytes: number) => void): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let pieces: Buffer[] = [];
    let bytes = 0;
    const stall = setTimeout(
      () =>
        settle(
          new BodyError(
            408,
            `The request stalled for ${STALL_MS / 1000} s, after ${bytes} bytes of its body.`,
          ),
        ),
      STALL_MS,
    );
    const onData = (piece: Buffer): void => {
      stall.refresh();
      try {
        hold((bytes += piece.length));
        pieces.push(piece);
      } catch (error) {
        settle(error as Error);
      }
    };
    const onClose = (): void =>
      settle(new BodyError(400, `The client went away after ${bytes} bytes of the body.`));
    function settle(error?: Error): void {
      clearTimeout(stall);
      // The rest of a refused body is read and dropped, so that the client gets to see the refusal.
      request.off('data', onData).off('end', settle).off('close', onClose);
      if (error) reject(error);
      else resolve(pieces.length === 1 ? pieces[0] : Buffer.concat(pieces));
      pieces = [];
    }
    request.on('data', onData).on('end', settle).on('close', onClose);
    if (request.destroyed) onClose();
  });
}

async function unzip(
  body: Buffer,
  header: string | undefined,
  { maxBytes, tooLarge }: Limit,
): Promise<Buffer> {
  const encoding = header?.trim().toLowerCase();
  if (!encoding || encoding === 'identity') return body;
  const decode = DECODERS.get(encoding);
  if (!decode)
    throw new BodyError(
      415,
      `The Content-Encoding is ${quote(encoding)}. Use gzip or deflate, or leave it out.`,
    );
  try {
    return await decode(body, { maxOutputLength: Math.floor(maxBytes) });
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') throw new BodyError(413, tooLarge);
    throw new BodyError(400, `The body is not the ${encoding} that its Content-Encoding says.`);
  }
}
