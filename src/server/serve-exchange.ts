import { STATUS_CODES } from 'node:http';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { oneLine } from '../journal/describe.js';
import type { JournalEntry } from '../journal/entry.js';
import { Exchange } from '../exchange/exchange.js';
import { httpRefusal } from '../exchange/service.js';
import type { HttpService, Reply } from '../exchange/service.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Respond } from '../scenario/scenario.js';
import { parseDuration } from '../time/duration.js';
import type { Connections } from './connections.js';
import { BodyError } from './read-body.js';
import type { BodyReader } from './read-body.js';
import { sendReply, waitOn } from './send-reply.js';

const MAX_HEADER_LENGTH = 1500;
/** A hanging connection is closed in the end, for a client that has no time-out of its own. */
export const MAX_HANG_MS = 10 * 60_000;

export interface ServiceCall {
  request: IncomingMessage;
  response: ServerResponse;
  sandbox: Sandbox;
  /** Where the client sent it. */
  url: string;
}

/** One line of ASCII. Other characters are percent-encoded as UTF-8. */
export function headerText(text: string): string {
  const encode = (run: string): string =>
    Buffer.from(run).toString('hex').replace(/../g, '%$&').toUpperCase();
  return oneLine(text)
    .replace(/[^ -~]+/g, encode)
    .slice(0, MAX_HEADER_LENGTH);
}

function helpHeaders({ explanation, findings }: JournalEntry): OutgoingHttpHeaders {
  const headers: OutgoingHttpHeaders = {};
  if (explanation) headers['X-Mock-Explanation'] = headerText(explanation);
  if (findings.length > 0)
    headers['X-Mock-Findings'] = headerText(findings.map(({ message }) => message).join(' | '));
  return headers;
}

function forcedReply({ http, message }: Respond): Reply | undefined {
  if (http === undefined) return undefined;
  const {
    status,
    headers = {},
    body = message ?? STATUS_CODES[status] ?? '',
  } = typeof http === 'number' ? { status: http } : http;
  const named = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  return {
    status,
    contentType: 'text/plain; charset=utf-8',
    headers: named,
    body: status === 204 || status === 304 ? '' : body,
  };
}

async function ask(
  service: HttpService,
  exchange: Exchange,
  request: IncomingMessage,
  bodies: BodyReader,
): Promise<Reply | undefined> {
  const { headers } = request;
  const contentType = headers['content-type'] ?? '';
  try {
    return await bodies.read(request, service, (body) => {
      exchange.keepRequest(body, contentType);
      return service.handle(exchange, { body, contentType, headers });
    });
  } catch (error) {
    if (!(error instanceof BodyError)) throw error;
    return {
      ...httpRefusal(exchange, error.status, error.message),
      headers: error.status === 408 ? { connection: 'close' } : undefined,
    };
  }
}

/** Takes a request through a service, records it, and does to the connection what a rule asks. */
export async function serveExchange(
  service: HttpService,
  { request, response, sandbox, url }: ServiceCall,
  bodies: BodyReader,
  connections: Connections,
): Promise<void> {
  const exchange = new Exchange(sandbox, service.name);
  const answer = await ask(service, exchange, request, bodies);
  const respond = exchange.tryTransportRules();
  const reply = respond.connection ? undefined : (forcedReply(respond) ?? answer);
  Object.assign(exchange.result, { url, status: reply?.status });
  exchange.applyTransportOutcome();
  const entry = exchange.record(reply?.contentType);
  const { journal } = sandbox;

  if (respond.delay) await waitOn(response, parseDuration(respond.delay) ?? 0);
  if (reply)
    return sendReply(response, reply, helpHeaders(entry), respond, (start, bytes) =>
      journal.keepBody(entry, 'response', start, bytes),
    );
  if (respond.connection === 'hang') await waitOn(response, MAX_HANG_MS);
  if (respond.connection === 'reset') connections.reset(request.socket);
  else request.socket.destroy();
}
