import type { FastifyReply } from 'fastify';
import { dispatch, findRoute } from '../control/dispatch.js';
import { ControlError } from '../control/route.js';
import type { ServerContext } from '../control/route.js';
import { InputError } from '../input/input-error.js';
import { MAX_YAML_BYTES } from '../input/yaml-source.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { TooManySandboxes } from '../sandbox/sandboxes.js';
import { BodyError } from './read-body.js';
import type { BodyReader } from './read-body.js';

/** Reading YAML keeps the thread busy, so the API takes less of it than a file may hold. */
export const MAX_CONTROL_BYTES = MAX_YAML_BYTES / 32;

function statusOf(error: unknown): number | undefined {
  if (error instanceof ControlError || error instanceof BodyError) return error.status;
  return error instanceof InputError ? 400 : error instanceof TooManySandboxes ? 429 : undefined;
}

/** Answers a request to /__mock. A mistake gets `{error, problems}`, and each problem names its field. */
export async function serveControl(
  reply: FastifyReply,
  bodies: BodyReader,
  sandbox: Sandbox,
  server: ServerContext,
): Promise<void> {
  const { method, url, raw, headers } = reply.request;
  const gone = new AbortController();
  reply.raw.once('close', () => gone.abort());
  reply.headers({
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
    'Content-Security-Policy': "default-src 'none'; sandbox",
  });
  try {
    const found = findRoute(method, url);
    const { maxBytes = MAX_CONTROL_BYTES, status = 200 } = found.route;
    const limit = { maxBytes, tooLarge: `The body may have at most ${maxBytes} bytes.` };
    const call = { server, sandbox, signal: gone.signal, contentType: headers['content-type'], reply };
    const result = await bodies.read(raw, limit, (bytes) => dispatch(found, { ...call, bytes }));
    reply.code(status).send(result);
  } catch (error) {
    const status = statusOf(error);
    if (!status) throw error;
    reply
      .code(status)
      .type('application/json')
      .send({
        error: (error as Error).message,
        problems: error instanceof InputError ? error.problems : undefined,
      });
  }
}
