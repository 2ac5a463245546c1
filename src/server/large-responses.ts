import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { ControlError } from '../control/route.js';
import type { LongList } from '../control/route.js';
import { MAX_BYTES_IN_TRANSIT, MemoryBudget } from '../input/memory-budget.js';
import { TimeSlice } from '../time/time-slice.js';
import { PIECE_LENGTH, slicesOf } from './send-reply.js';

const BUSY = `The mock is already sending ${MAX_BYTES_IN_TRANSIT / 1024 / 1024} MB of responses. Read or close those first.`;

/** Gives the next piece of a body, and undefined after the last. */
type NextPiece = () => Buffer | undefined;

/**
 * The list as JSON. Every piece but the last has at least PIECE_LENGTH bytes. This is no generator, which
 * would keep its item and its text on the heap while a slow client reads.
 */
function piecesOf<Key>({ keys, fetch, before = '', after = '' }: LongList<Key>): NextPiece {
  let index = -1;
  let separator = '';
  return () => {
    if (index > keys.length) return undefined;
    let text = index < 0 ? `${before}[` : '';
    while (text.length < PIECE_LENGTH && ++index < keys.length) {
      const item = fetch(keys[index]);
      if (item === undefined) continue;
      text += separator + JSON.stringify(item);
      separator = ',';
    }
    if (index < keys.length) return Buffer.from(text);
    index++;
    return Buffer.from(`${text}]${after}`);
  };
}

/** Sends large responses piece by piece as the client takes them, and bounds what they hold together. */
export function streamLargeResponses(app: FastifyInstance): void {
  const budget = new MemoryBudget();

  function streamOf(reply: FastifyReply, heldBytes: number, first: Buffer, next?: NextPiece): Readable {
    const claim = budget.claim();
    if (!claim(heldBytes)) {
      claim(0);
      throw new ControlError(503, BUSY);
    }
    if (reply.raw.destroyed) claim(0);
    else reply.raw.once('close', () => claim(0));

    async function* slices(): AsyncGenerator<Buffer> {
      const timeSlice = new TimeSlice();
      for (let piece: Buffer | undefined = first; piece; piece = next?.()) {
        yield* slicesOf(piece);
        if (timeSlice.isOver) await timeSlice.yield();
      }
    }
    return Readable.from(slices(), { objectMode: false });
  }

  app.decorateReply('sendList', function <Key>(this: FastifyReply, list: LongList<Key>) {
    const next = piecesOf(list);
    const first = next() as Buffer;
    this.type('application/json; charset=utf-8');
    if (first.length < PIECE_LENGTH) return this.send(first);
    return this.send(streamOf(this, first.length + PIECE_LENGTH + (list.largestBytes ?? 0), first, next));
  });

  app.addHook('onSend', (_, reply, payload, next) => {
    if (typeof payload !== 'string' || payload.length <= PIECE_LENGTH) return next(null, payload);
    const bytes = Buffer.from(payload);
    const stream = streamOf(reply, bytes.length, bytes);
    reply.header('Content-Length', bytes.length);
    next(null, stream);
  });
}
