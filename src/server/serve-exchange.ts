import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { describeFinding, oneLine } from '../journal/describe.js';
import type { JournalEntry } from '../journal/entry.js';
import { MAX_HANG_MS } from '../exchange/forced.js';
import { refuseWithStatus } from '../exchange/refusal.js';
import { httpInput, runExchange } from '../exchange/run.js';
import type { InputOf, Run } from '../exchange/run.js';
import type { HttpRequest, HttpService } from '../exchange/service.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { parseDuration } from '../time/duration.js';
import type { Connections } from './connections.js';
import { nextBatch } from './next-batch.js';
import { BodyError, releaseBody } from './read-body.js';
import type { BodyReader } from './read-body.js';
import { sendReply, waitOn } from './send-reply.js';

const MAX_HEADER_LENGTH = 1500;

export interface ServiceCall {
  request: IncomingMessage;
  response: ServerResponse;
  sandbox: Sandbox;
  /** The sandbox's, as it was when the request came. */
  signal: AbortSignal;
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
  if (findings.length > 0) headers['X-Mock-Findings'] = headerText(findings.map(describeFinding).join(' | '));
  return headers;
}

async function run(
  service: HttpService,
  { request, sandbox, signal, url }: ServiceCall,
  bodies: BodyReader,
): Promise<Run> {
  const { headers } = request;
  const contentType = headers['content-type'] ?? '';
  const runOn = (inputOf: InputOf<HttpRequest>): Promise<Run> =>
    runExchange(service, sandbox, inputOf, { channel: 'webservice', url, signal });
  try {
    return await bodies.read(request, service, async (body) => {
      await nextBatch();
      return runOn(httpInput({ body, contentType, headers, release: () => releaseBody(body) }));
    });
  } catch (error) {
    if (!(error instanceof BodyError)) throw error;
    const { status, message } = error;
    return runOn(() =>
      refuseWithStatus(status, message, status === 408 ? { connection: 'close' } : undefined),
    );
  }
}

/** A reset ends the wait, since it replaces the clock. */
function holdBack({ response, sandbox, signal }: ServiceCall, ms: number): Promise<void> {
  return new Promise((resolve) => {
    const cancel = sandbox.clock.after(ms, finish);
    function finish(): void {
      cancel();
      response.off('close', finish);
      signal.removeEventListener('abort', finish);
      resolve();
    }
    response.on('close', finish);
    signal.addEventListener('abort', finish);
    if (response.destroyed || signal.aborted) finish();
  });
}

/** Takes a request through a service, and does to the connection what a rule asks. */
export async function serveExchange(
  service: HttpService,
  call: ServiceCall,
  bodies: BodyReader,
  connections: Connections,
): Promise<void> {
  const { request, response, sandbox } = call;
  const { entry, respond, reply } = await run(service, call, bodies);
  const { journal } = sandbox;
  journal.keepHeaders(entry, 'request', request.rawHeaders);

  if (reply?.lateMs) await holdBack(call, reply.lateMs);
  if (respond.delay) await waitOn(response, parseDuration(respond.delay) ?? 0);
  if (respond.connection === 'hang') await waitOn(response, MAX_HANG_MS);
  if ((reply?.lateMs || respond.delay || respond.connection === 'hang') && !call.signal.aborted)
    sandbox.scenario.observeEnd(entry, sandbox.clock.elapsed(), response.destroyed);
  if (reply)
    return sendReply(response, reply, helpHeaders(entry), respond, {
      headers: (raw) => journal.keepHeaders(entry, 'response', raw),
      body: (start, bytes) => journal.keepBody(entry, 'response', start, bytes),
    });
  if (respond.connection === 'reset') connections.reset(request.socket);
  else request.socket.destroy();
}
