import { once } from 'node:events';
import { connect } from 'node:net';
import { SOAP_12 } from './client.js';

/** A bare connection to a mock. `closed` resolves with all that came back, and the socket's error code. */
export async function open(url) {
  const socket = connect(new URL(url).port, '127.0.0.1');
  const seen = { text: '', error: undefined };
  socket
    .setEncoding('latin1')
    .on('data', (text) => (seen.text += text))
    .on('error', ({ code }) => (seen.error = code));
  const closed = new Promise((resolve) => socket.on('close', () => resolve(seen)));
  await once(socket, 'connect');
  return {
    socket,
    seen,
    closed,
    async received(pattern) {
      while (!pattern.test(seen.text)) {
        if (socket.destroyed)
          throw new Error(`The connection closed without ${pattern}: ${seen.text.slice(0, 300)}`);
        await Promise.race([new Promise((resolve) => socket.once('data', resolve)), closed]);
      }
      return seen.text;
    },
  };
}

export function head(url, headers) {
  const { host, pathname } = new URL(url);
  const lines = Object.entries({ Host: host, 'Content-Type': SOAP_12, Connection: 'close', ...headers }).map(
    ([name, value]) => `${name}: ${value}\r\n`,
  );
  return `POST ${pathname} HTTP/1.1\r\n${lines.join('')}\r\n`;
}

/** Posts on a bare connection, and returns it. */
export async function send(url, body) {
  const connection = await open(url);
  connection.socket.write(head(url, { 'Content-Length': Buffer.byteLength(body) }) + body);
  return connection;
}
