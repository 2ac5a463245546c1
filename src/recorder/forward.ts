import { once } from 'node:events';
import http from 'node:http';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { MAX_SAVED_BYTES } from '../scenario/saved-response.js';
import { BodyError } from '../server/read-body.js';
import { pathAt } from './target.js';

interface Side {
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** An exchange as it was on the wire, secrets and all. */
export interface Forwarded {
  time: number;
  request: Side & { method: string; url: string };
  response: Side & { status: number; statusText: string; rawHeaders: string[] };
}

/** These belong to one connection, and a proxy does not pass them on (RFC 9110, 7.6.1). */
const OF_CONNECTION =
  /^(connection|keep-alive|proxy-[\w-]+|te|trailer|transfer-encoding|upgrade|expect|host)$/i;

/** The headers as they were spelt and ordered. A body that came in chunks goes on with its length. */
function endToEnd({ rawHeaders, headers }: IncomingMessage, body: Buffer): string[] {
  const named = headers.connection?.toLowerCase().split(/\s*,\s*/) ?? [];
  const isKept = (name: string): boolean => !OF_CONNECTION.test(name) && !named.includes(name.toLowerCase());
  const kept = rawHeaders.filter((_, index) => isKept(rawHeaders[index - (index % 2)]));
  const hasLength = kept.some((name, index) => index % 2 === 0 && /^content-length$/i.test(name));
  return hasLength || body.length === 0 ? kept : [...kept, 'Content-Length', String(body.length)];
}

async function collect(message: IncomingMessage, tooLarge: BodyError): Promise<Buffer> {
  if (Number(message.headers['content-length']) > MAX_SAVED_BYTES) throw tooLarge;
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const piece of message.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((bytes += piece.length) > MAX_SAVED_BYTES) throw tooLarge;
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** Sends requests to one target. It follows no redirect, and goes through no other proxy. */
export class Forwarder {
  readonly #agent: http.Agent;

  constructor(
    private readonly target: URL,
    ca: string[] | undefined,
  ) {
    // Saying so here overrules NODE_TLS_REJECT_UNAUTHORIZED.
    this.#agent =
      target.protocol === 'https:' ? new https.Agent({ ca, rejectUnauthorized: true }) : new http.Agent();
  }

  async forward(incoming: IncomingMessage, signal: AbortSignal): Promise<Forwarded> {
    const { protocol, host, port } = this.target;
    const hostname = this.target.hostname.replace(/^\[|\]$/g, '');
    const { method = 'GET', headers } = incoming;
    const limit = `${MAX_SAVED_BYTES / 1024 / 1024} MB`;
    const body = await collect(incoming, new BodyError(413, `A request may have at most ${limit}.`));
    const url = pathAt(this.target, incoming.url ?? '/');
    const time = Date.now();
    const outgoing = (protocol === 'https:' ? https : http).request({
      ...{ hostname, port, method, path: url, agent: this.#agent, signal },
      servername: isIP(hostname) ? '' : hostname,
      headers: ['Host', host, ...endToEnd(incoming, body)],
    });
    // An error after the answer has begun shows on the answer too.
    outgoing.on('error', () => undefined).end(body);
    const [answer] = (await once(outgoing, 'response')) as [IncomingMessage];
    try {
      const bytes = await collect(answer, new BodyError(502, `The target's answer is larger than ${limit}.`));
      const line = { status: answer.statusCode ?? 502, statusText: answer.statusMessage ?? '' };
      const response = { ...line, headers: answer.headers, rawHeaders: endToEnd(answer, bytes), body: bytes };
      return { time, request: { method, url, headers, body }, response };
    } finally {
      outgoing.destroy();
    }
  }
}
