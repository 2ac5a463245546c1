import type { FastifyReply } from 'fastify';
import { ControlError } from '../control/route.js';
import { StorageError } from '../db/storage-error.js';
import { InputError, messageOf } from '../input/input-error.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { TooManySandboxes } from '../sandbox/sandboxes.js';
import { BodyError } from './read-body.js';
import { pathOf } from './request-target.js';
import { headerText } from './serve-exchange.js';

const JSON_TYPE = 'application/json; charset=utf-8';

function statusOfMistake(error: unknown): number | undefined {
  if (error instanceof ControlError || error instanceof BodyError) return error.status;
  return error instanceof InputError ? 400 : error instanceof TooManySandboxes ? 429 : undefined;
}

/** The one error handler. A mistake gets `{error, problems}`, and anything else is reported as the mock's own failure. */
export function answerError(error: unknown, reply: FastifyReply, sandbox: Sandbox): void {
  const { raw, request } = reply;
  // The client went away before a streamed response began.
  if ((error as { code?: unknown } | undefined)?.code === 'ERR_STREAM_PREMATURE_CLOSE')
    return void raw.destroy();

  let status = statusOfMistake(error);
  let message = messageOf(error);
  if (!status && !sandbox.isOpen) {
    [status, message] = [404, 'The sandbox was closed.'];
  } else if (!status) {
    sandbox.reportFailure(error, `${request.method} ${pathOf(request.url)}`);
    [status, message] =
      error instanceof StorageError ? [507, message] : [500, `The mock itself failed: ${message}`];
    if (!raw.headersSent) raw.setHeader('X-Mock-Explanation', headerText(message));
  }
  if (raw.headersSent) return void raw.destroy();

  const body = JSON.stringify({
    error: message,
    problems: error instanceof InputError ? error.problems : undefined,
  });
  // A service may have taken the response over from Fastify.
  if (reply.sent) return void raw.writeHead(status, { 'Content-Type': JSON_TYPE }).end(body);
  if (status === 408) reply.header('Connection', 'close');
  reply.code(status).type(JSON_TYPE).send(body);
}
