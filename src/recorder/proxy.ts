import { once } from 'node:events';
import http from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../input/input-error.js';
import { describeFileError } from '../input/read-file.js';
import { listenError } from '../server/listen.js';
import { isLoopback } from '../server/loopback.js';
import { BodyError } from '../server/read-body.js';
import { headerText } from '../server/serve-exchange.js';
import type { TlsIdentity } from '../server/tls.js';
import type { RecordingFolder } from './folder.js';
import type { Forwarder } from './forward.js';

const HOST = '127.0.0.1';
const ONE_TARGET =
  "The recorder passes requests to its --target alone. Give its address as the service's, and not as a proxy.";

export interface ProxyOptions {
  port: number;
  tls?: TlsIdentity;
  forwarder: Forwarder;
  folder: RecordingFolder;
  log: (line: string) => void;
}

function checkAddress({ url = '', headers: { host = '' } }: IncomingMessage): void {
  if (!url.startsWith('/')) throw new BodyError(400, ONE_TARGET);
  if (/(^|[/\\]|%2f|%5c)(\.|%2e){2}([/\\;]|%2f|%5c|$)/i.test(url.split('?', 1)[0]))
    throw new BodyError(400, 'The path has "..", which could lead out of the --target.');
  // A web page can point a name of its own at this machine, and would then reach the target through it.
  const name = host.replace(/:\d+$/, '');
  if (!isLoopback(name) && name !== 'host.docker.internal')
    throw new BodyError(403, `The recorder answers only as ${HOST} or localhost.`);
}

function refusalFor(error: unknown): BodyError {
  if (error instanceof BodyError) return error;
  const { code = '' } = error as NodeJS.ErrnoException;
  if (!/CERT|SIGNATURE|ISSUER/.test(code))
    return new BodyError(502, `The target gave no whole answer: ${messageOf(error)}.`);
  const advice = /ALTNAME|EXPIRED|NOT_YET/.test(code)
    ? ''
    : ' If your company has an authority of its own, name its certificate with --ca.';
  return new BodyError(
    502,
    `The target's certificate is not trusted, so nothing was sent: ${messageOf(error)}.${advice}`,
  );
}

async function pass(
  request: IncomingMessage,
  response: ServerResponse,
  options: ProxyOptions,
): Promise<void> {
  const { forwarder, folder, log } = options;
  const gone = new AbortController();
  response.on('close', () => gone.abort());
  try {
    checkAddress(request);
    const exchange = await forwarder.forward(request, gone.signal);
    // Saved first, so that a client which has its answer finds the files. It gets that answer whatever the disk does.
    log(
      await folder
        .save(exchange)
        .catch((error: unknown) => `An exchange could not be saved: ${describeFileError(error)}.`),
    );
    const { status, statusText, rawHeaders, body } = exchange.response;
    response.sendDate = false;
    response.writeHead(status, statusText, rawHeaders).end(body);
  } catch (error) {
    if (gone.signal.aborted) return log('A client went away before its answer came, so nothing was saved.');
    const { status, message } = refusalFor(error);
    log(`HTTP ${status}. ${message}`);
    request.resume();
    const headers = {
      'Content-Type': 'text/plain; charset=utf-8',
      'X-Mock-Explanation': headerText(message),
    };
    response.writeHead(status, http.STATUS_CODES[status], headers).end(`${message}\n`);
  }
}

/** Listens on loopback, and nowhere else, since whoever reaches it reaches the target from this machine. */
export async function startProxy(options: ProxyOptions): Promise<{ url: string; close(): Promise<void> }> {
  const { port, tls } = options;
  const underWay = new Set<Promise<void>>();
  const server = tls ? https.createServer(tls) : http.createServer();
  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    const passing = pass(request, response, options).finally(() => underWay.delete(passing));
    underWay.add(passing);
  });
  server.on('connect', (_, socket: NodeJS.ReadWriteStream) => {
    options.log(`HTTP 405. ${ONE_TARGET}`);
    socket
      .on('error', () => undefined)
      .end(
        `HTTP/1.1 405 Method Not Allowed\r\nX-Mock-Explanation: ${ONE_TARGET}\r\nContent-Length: 0\r\n\r\n`,
      );
    socket.resume();
  });
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    throw listenError(error, HOST, port, '--port');
  }
  return {
    url: `${tls ? 'https' : 'http'}://${HOST}:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await Promise.all(underWay);
    },
  };
}
