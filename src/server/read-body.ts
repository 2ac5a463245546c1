import type { IncomingMessage } from 'node:http';
import { createGunzip, createInflate } from 'node:zlib';
import { MAX_BYTES_IN_TRANSIT, MemoryBudget } from '../input/memory-budget.js';
import { quote } from '../text/suggest.js';

/** A client that sends or takes nothing for this long is let go. */
export const STALL_MS = 30_000;
/** Once a buffer has been sent away, V8 checks for that wherever one is used. A small body is not worth it. */
const MIN_RELEASED_BYTES = 8 * 1024 * 1024;
const BUSY = `The mock is already reading ${MAX_BYTES_IN_TRANSIT / 1024 / 1024} MB of requests. Send fewer large ones at a time.`;

export class BodyError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const DECODERS = new Map([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
]);

interface Limit {
  maxBytes: number;
  tooLarge: string;
}

/** Counts the body so far. Throws a BodyError once that is too much. */
type Hold = (bytes: number, zippedBytes?: number) => void;

/** Reads request bodies, and bounds the memory that all of them together may hold. */
export class BodyReader {
  readonly #budget = new MemoryBudget();

  /** Runs `use` on the unzipped body. Throws a BodyError for one that is refused. */
  async read<T>(request: IncomingMessage, limit: Limit, use: (body: Buffer) => Promise<T>): Promise<T> {
    const claim = this.#budget.claim();
    const hold: Hold = (bytes, zippedBytes = 0) => {
      if (bytes > limit.maxBytes) throw new BodyError(413, limit.tooLarge);
      if (!claim(bytes + zippedBytes)) throw new BodyError(503, BUSY);
    };
    try {
      if (Number(request.headers['content-length']) > limit.maxBytes)
        throw new BodyError(413, limit.tooLarge);
      const sent = takeArrived(request, hold) ?? (await collect(request, hold));
      const body = await unzip(sent, request.headers['content-encoding'], hold);
      claim(body.length);
      return await use(body);
    } finally {
      claim(0);
    }
  }
}

/** The collector cannot free a body before its request is answered. Sending it to a closed port frees it at once. */
export function releaseBody({ buffer, length }: Buffer): void {
  if (length < MIN_RELEASED_BYTES || length !== buffer.byteLength) return;
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(undefined, [buffer as ArrayBuffer]);
}

/** A short body has usually come with its headers, and then needs no timer and no listeners. */
function takeArrived(request: IncomingMessage, hold: Hold): Buffer | undefined {
  const bytes = request.readableLength;
  if (bytes === 0 || bytes !== Number(request.headers['content-length']) || request.destroyed)
    return undefined;
  const body = request.read() as Buffer;
  request.resume();
  hold(bytes);
  return body;
}

function collect(request: IncomingMessage, hold: Hold): Promise<Buffer> {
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

async function unzip(body: Buffer, header: string | undefined, hold: Hold): Promise<Buffer> {
  const encoding = header?.trim().toLowerCase();
  if (!encoding || encoding === 'identity') return body;
  const decode = DECODERS.get(encoding);
  if (!decode)
    throw new BodyError(
      415,
      `The Content-Encoding is ${quote(encoding)}. Use gzip or deflate, or leave it out.`,
    );
  try {
    const pieces: Buffer[] = [];
    let bytes = 0;
    for await (const piece of decode({ chunkSize: 64 * 1024 }).end(body) as AsyncIterable<Buffer>) {
      hold((bytes += piece.length), body.length);
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  } catch (error) {
    if (error instanceof BodyError) throw error;
    throw new BodyError(400, `The body is not the ${encoding} that its Content-Encoding says.`);
  }
}
