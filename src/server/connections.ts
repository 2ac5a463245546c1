import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { lingerUntilRequestsEnd } from './linger.js';
import { closeStalledConnections } from './stalls.js';

export const MAX_CONNECTIONS = 1000;

const REFUSAL = [
  'HTTP/1.1 503 Service Unavailable',
  `X-Mock-Explanation: The mock has ${MAX_CONNECTIONS} open connections already. Reuse or close yours.`,
  'Content-Length: 0',
  'Connection: close',
  '\r\n',
].join('\r\n');

const nameOf = ({ remoteAddress, remotePort }: Socket): string => `${remoteAddress} ${remotePort}`;

/** The open TCP connections of a server, below any TLS. */
export class Connections {
  readonly #open = new Map<string, Socket>();

  constructor(server: Server) {
    closeStalledConnections(server);
    lingerUntilRequestsEnd(server);
    server.on('connection', (socket) => {
      const name = nameOf(socket);
      this.#open.set(name, socket);
      socket.once('close', () => this.#open.delete(name));
    });
    // Node pauses its HTTP parser while an answer is going out, but TLS goes on feeding it, which kills the
    // connection with HPE_PAUSED. With a listener, the data goes through the stream, which does pause.
    server.on('secureConnection', (socket: Socket) => socket.on('data', () => undefined));
    // Beyond this, even a refusal costs too much.
    server.maxConnections = MAX_CONNECTIONS + 100;
    // Asking with instanceof would load Node's TLS at every start.
    const isTls = 'setSecureContext' in server;
    server.on(isTls ? 'secureConnection' : 'connection', (socket: Socket) => {
      if (this.#open.size <= MAX_CONNECTIONS) return;
      socket.removeAllListeners('data').on('data', () => undefined);
      socket.end(REFUSAL).setTimeout(1000);
    });
  }

  /** Sends a TCP reset, which a TLS socket cannot do itself. */
  reset(socket: Socket): void {
    this.#open.get(nameOf(socket))?.resetAndDestroy();
    socket.destroy();
  }

  destroyAll(): void {
    for (const socket of this.#open.values()) socket.destroy();
  }
}
