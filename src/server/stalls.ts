import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { STALL_MS } from './read-body.js';

const CHECK_MS = 1000;

interface Watched {
  /** Those that are not out yet, and the latest. There are several when a client pipelines its requests. */
  responses: ServerResponse[];
  progress?: string;
  since: number;
}

/** How far the client has come with what we wait for. Undefined when we wait for nothing of the client's. */
function progressOf(socket: Socket, latest: ServerResponse | undefined): string | undefined {
  // This moves as each write completes, which is why large responses are written in pieces.
  const isStillSending = latest?.writableEnded && !latest.req.complete;
  if (socket.writableLength > 0 || (socket.writableEnded && !isStillSending))
    return `took ${socket.bytesWritten - socket.writableLength}`;
  // The rest of a body that was answered early. Whoever reads a body answers a stall with 408.
  return isStillSending ? `sent ${socket.bytesRead}` : undefined;
}

/**
 * Closes the connection of a client that stalls, whatever the route. A socket's own time-out would not do:
 * it also runs while a rule delays the answer, and a client that reads nothing can put it off by sending.
 */
export function closeStalledConnections(server: Server): void {
  const watched = new Map<Socket, Watched>();

  function watch(socket: Socket): Watched {
    const state: Watched = { responses: [], since: 0 };
    watched.set(socket, state);
    socket.once('close', () => {
      watched.delete(socket);
      // Node tells only the response whose turn it is. Those behind it would wait for ever.
      for (const response of state.responses)
        if (!response.socket && !response.writableFinished) response.destroy().emit('close');
    });
    return state;
  }

  server.prependListener('request', ({ socket }: IncomingMessage, response: ServerResponse) => {
    const { responses } = watched.get(socket) ?? watch(socket);
    while (responses[0]?.writableFinished) responses.shift();
    responses.push(response);
  });

  function check(): void {
    const now = performance.now();
    for (const [socket, state] of watched) {
      const progress = progressOf(socket, state.responses.at(-1));
      if (progress === undefined || progress !== state.progress)
        Object.assign(state, { progress, since: now });
      else if (now - state.since >= STALL_MS) socket.destroy();
    }
  }
  server.once('listening', () => {
    const timer = setInterval(check, CHECK_MS).unref();
    server.once('close', () => clearInterval(timer));
  });
}
