import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import { returnBuffer } from '../documents/spare-buffers.js';
import { MAX_BODY_BYTES } from '../journal/journal.js';
import type { Reply } from '../exchange/service.js';
import type { Respond } from '../scenario/scenario.js';
import { utf8Of } from '../text/utf8.js';
import { TimeSlice } from '../time/time-slice.js';
import { parseDuration } from '../time/duration.js';
import type { Piece } from '../xml/write.js';
import { nextBatch } from './next-batch.js';

/** A body up to this size goes out in one write, with its length. A larger one is streamed in such pieces. */
export const PIECE_LENGTH = 128 * 1024;
const SLOW_STEPS = 20;

/** Gets what is sent, before the client can have read it. */
export interface Tap {
  /** Names and values in turn. */
  headers(raw: string[]): void;
  /** The start of the body, and its size so far. */
  body(start: Piece, bytes: number): void;
}

function writeHead(response: ServerResponse, status: number, headers: OutgoingHttpHeaders, tap: Tap): void {
  const raw: string[] = [];
  for (const name in headers) raw.push(name, String(headers[name]));
  tap.headers(raw);
  response.writeHead(status, headers);
}

/** Resolves after `ms`, or on `event`, or when the client goes away. */
export function waitOn(response: ServerResponse, ms: number | undefined, event = 'close'): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      response.off(event, finish).off('close', finish);
      resolve();
    };
    const timer = ms === undefined ? undefined : setTimeout(finish, ms);
    response.on(event, finish).on('close', finish);
    if (response.destroyed) finish();
  });
}

export function* slicesOf(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += PIECE_LENGTH) yield bytes.subarray(at, at + PIECE_LENGTH);
}

/** Writes as fast as the client reads. One that stops reading is let go by closeStalledConnections. */
async function write(response: ServerResponse, bytes: Buffer, onSent?: () => void): Promise<void> {
  let left = bytes.length;
  for (const slice of slicesOf(bytes)) {
    left -= slice.length;
    if (!response.write(slice, left === 0 ? onSent : undefined)) await waitOn(response, undefined, 'drain');
  }
}

const bytesOf = (piece: Piece): Buffer => (typeof piece === 'string' ? utf8Of(piece) : piece);

function* piecesOf(body: Reply['body']): Generator<Piece, Piece> {
  let parts: Buffer[] = [];
  let text = '';
  let length = 0;
  const flushText = (): void => {
    if (text) parts.push(Buffer.from(text));
    text = '';
  };
  const take = (): Piece => {
    if (parts.length > 0) flushText();
    const piece = parts.length > 1 ? Buffer.concat(parts) : (parts.at(0) ?? text);
    [parts, text, length] = [[], '', 0];
    return piece;
  };
  for (const part of typeof body === 'string' ? [body] : body) {
    if (length >= PIECE_LENGTH) yield take();
    if (part.length === 0) yield '';
    if (typeof part === 'string') {
      text += part;
    } else {
      flushText();
      parts.push(part);
    }
    length += part.length;
  }
  return take();
}

async function stream(
  response: ServerResponse,
  { status, body }: Reply,
  headers: OutgoingHttpHeaders,
  tap: Tap,
): Promise<void> {
  const pieces = piecesOf(body);
  const start: Buffer[] = [];
  const timeSlice = new TimeSlice();
  for (let bytes = 0; !response.destroyed;) {
    const { done, value } = pieces.next();
    const piece = bytesOf(value);
    const size = piece.length;
    if (size === 0 && !done) {
      if (timeSlice.isOver) await timeSlice.yield();
      continue;
    }
    if (bytes === 0) {
      if (done && status !== 204) headers['content-length'] = size;
      writeHead(response, status, headers, tap);
    }
    const isOfStart = bytes < MAX_BODY_BYTES;
    if (isOfStart) start.push(piece);
    bytes += size;
    if (done) {
      // Text that is too long to keep is given as text, so that it is cut between characters.
      const only = size > MAX_BODY_BYTES ? value : piece;
      tap.body(start.length === 1 ? only : Buffer.concat(start, Math.min(bytes, MAX_BODY_BYTES)), bytes);
      // Answers that are ready together go out together, which wakes a busy client less often.
      await nextBatch();
      if (size > 2 * PIECE_LENGTH) await write(response, piece);
      response.end(size > 2 * PIECE_LENGTH ? undefined : piece);
      return;
    }
    await write(response, piece, isOfStart ? undefined : () => returnBuffer(piece));
    if (timeSlice.isOver) await timeSlice.yield();
  }
}

/** Announces the whole body, and sends it slowly, or only its start. */
async function trickle(
  response: ServerResponse,
  { status, body }: Reply,
  headers: OutgoingHttpHeaders,
  tap: Tap,
  { slowBody, cutOff = false }: Respond,
): Promise<void> {
  const pieces: Buffer[] = [];
  for (let all = piecesOf(body), done: boolean | undefined; !done; await setImmediate()) {
    const next = all.next();
    pieces.push(bytesOf(next.value));
    done = next.done;
  }
  const whole = Buffer.concat(pieces);
  const kept =
    cutOff === false
      ? whole.length
      : Math.min(cutOff === true ? whole.length >> 1 : cutOff, Math.max(0, whole.length - 1));
  tap.body(Buffer.from(whole.subarray(0, Math.min(kept, MAX_BODY_BYTES))), kept);
  writeHead(response, status, { ...headers, 'content-length': whole.length }, tap);
  response.flushHeaders();

  const duration = parseDuration(slowBody ?? '0ms') ?? 0;
  const steps = duration > 0 ? Math.max(1, Math.min(SLOW_STEPS, kept)) : 1;
  for (let step = 0; step < steps && !response.destroyed; step++) {
    if (duration > 0) await waitOn(response, Math.ceil(duration / steps));
    await write(
      response,
      whole.subarray(Math.floor((kept * step) / steps), Math.floor((kept * (step + 1)) / steps)),
    );
  }
  if (cutOff === false) response.end();
  // Closing only once the bytes are out, so that the client gets exactly these.
  else response.write('', () => response.socket?.end());
}

export function sendReply(
  response: ServerResponse,
  reply: Reply,
  extra: OutgoingHttpHeaders,
  respond: Respond,
  tap: Tap,
): Promise<void> {
  const headers: OutgoingHttpHeaders = reply.contentType ? { 'content-type': reply.contentType } : {};
  Object.assign(headers, extra, reply.headers);
  return respond.slowBody === undefined && (respond.cutOff ?? false) === false
    ? stream(response, reply, headers, tap)
    : trickle(response, reply, headers, tap, respond);
}
