import type { IncomingMessage, Server } from 'node:http';

/**
 * Node closes a connection as soon as it has answered a request that says `Connection: close`. A client that is still
 * sending, as Python's urllib may be, then gets a broken pipe in place of the refusal. So the connection stays open
 * until the request has ended. The time-outs for stalls and whole requests still hold.
 */
export function lingerUntilRequestsEnd(server: Server): void {
  server.prependListener('request', (request: IncomingMessage, response) => {
    if (response.shouldKeepAlive) return;
    const { socket } = request;
    const close = socket.destroySoon.bind(socket);
    socket.destroySoon = (): void => {
      if (request.complete || response.statusCode === 408) return close();
      // A client that has stopped sending, and reads until the end, must see that end.
      socket.end();
      request.once('end', close).resume();
    };
  });
}
