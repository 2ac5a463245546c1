import { once } from 'node:events';
import { connect } from 'node:net';
import type { Socket } from 'node:net';
import type { Message } from '../sandbox/message.js';

export const isEdifactFile = ({ fileName }: Message): boolean => fileName.endsWith('.edi');

/** A message as a file. EDIFACT declares UNOC, which is Latin-1. */
export function fileOf(message: Message): { content: Buffer; contentType: string } {
  return isEdifactFile(message)
    ? { content: Buffer.from(message.content, 'latin1'), contentType: 'application/EDIFACT' }
    : { content: Buffer.from(message.content), contentType: 'application/xml' };
}

/** Runs `use` on a connection to a party's server. It fails once `signal` aborts, and leaves no socket behind. */
export async function withConnection(
  { host, port }: { host: string; port: number },
  signal: AbortSignal,
  use: (socket: Socket) => Promise<unknown>,
): Promise<void> {
  const socket = connect({ host, port, noDelay: true });
  const aborted = once(signal, 'abort').then(() => signal.throwIfAborted());
  try {
    await Promise.race([aborted, once(socket, 'connect').then(() => use(socket))]);
    // The goodbye that `use` has written still goes out, but nobody waits for the server's.
    socket.destroySoon();
  } catch (error) {
    socket.on('error', () => undefined).destroy();
    throw error;
  }
}
