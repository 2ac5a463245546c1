import { setMaxListeners } from 'node:events';
import type { Socket } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { MAX_HANG_MS, forcedStatus } from '../exchange/forced.js';
import type { Run } from '../exchange/run.js';
import { parseDuration } from '../time/duration.js';
import { DENIED, FAILED } from './gateway.js';

/** A client's TCP connection, below any TLS. */
export interface ClientConnection {
  socket: Socket;
  /** Aborts once it has closed. */
  gone: AbortSignal;
}

export function connectionOf(socket: Socket): ClientConnection {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  socket.once('close', () => controller.abort());
  return { socket, gone: controller.signal };
}

/** What the client hears of its transfer. A result code is no part of it: that travels in the acknowledgement. */
export type TransferAnswer = 'taken' | 'denied' | 'failed';

/** Waits, or drops the connection, as the rule that fired asks. Returns nothing if nobody is left to answer. */
export async function answerOf(
  { respond, entry }: Run,
  { socket, gone }: ClientConnection,
): Promise<TransferAnswer | undefined> {
  const { delay = '', slowBody = '', connection, cutOff = false } = respond;
  const pauses = [parseDuration(delay), parseDuration(slowBody), connection === 'hang' ? MAX_HANG_MS : 0];
  for (const ms of pauses)
    if (ms) await setTimeout(ms, undefined, { signal: gone, ref: false }).catch(() => undefined);
  if (socket.destroyed) return undefined;
  if (connection === 'reset') return void socket.resetAndDestroy();
  if (connection || cutOff !== false) return void socket.destroy();

  const status = forcedStatus(respond);
  if (status) return status >= 400 && status < 500 && status !== 408 && status !== 429 ? 'denied' : 'failed';
  return entry.outcome === DENIED ? 'denied' : entry.outcome === FAILED ? 'failed' : 'taken';
}
