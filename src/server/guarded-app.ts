import type { IncomingMessage, ServerResponse } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { ControlError } from '../control/route.js';
import type { ServerContext } from '../control/route.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { guard } from './access.js';
import type { Access } from './access.js';
import { answerError } from './answer-error.js';
import { newApp } from './new-app.js';

/** What the server knew of a request when it came in. */
export interface RequestContext {
  mock: ServerContext;
  sandbox: Sandbox;
  /** The sandbox's signal at that time. */
  signal: AbortSignal;
}

/** Answers a request, and resolves once the response is out or the client has gone. */
export type GuardedApp = (
  request: IncomingMessage,
  response: ServerResponse,
  context: RequestContext,
) => Promise<void>;

/** Builds a Fastify instance that stands behind the access rules. It does not listen: the server passes requests on. */
export async function buildGuardedApp(
  access: Access,
  { isPage }: { isPage: boolean },
  addRoutes: (app: FastifyInstance) => Promise<void>,
): Promise<GuardedApp> {
  const contexts = new WeakMap<IncomingMessage, RequestContext>();
  const contextOf = (request: IncomingMessage): RequestContext => contexts.get(request) as RequestContext;

  const app = newApp();
  app.decorateRequest('mock', {
    getter() {
      return contextOf(this.raw).mock;
    },
  });
  app.decorateRequest('sandbox', {
    getter() {
      return contextOf(this.raw).sandbox;
    },
  });
  app.setErrorHandler((error, { sandbox }, reply) => answerError(error, reply, sandbox));
  await guard(app, access, isPage);

  // This runs once the body has come, and the handler follows at once.
  app.addHook('preHandler', ({ raw, method, sandbox, routeOptions }, _, next) => {
    if (!sandbox.isOpen) return next(new ControlError(404, 'The sandbox was closed.'));
    const isHarmless = method === 'GET' || method === 'HEAD' || routeOptions.config.survivesReset;
    if (isHarmless || !contextOf(raw).signal.aborted) return next();
    next(
      new ControlError(409, 'The sandbox was reset while this request was being sent. Nothing was changed.'),
    );
  });
  await addRoutes(app);
  await app.ready();

  return (request, response, context) =>
    new Promise((resolve) => {
      if (response.destroyed) return resolve();
      contexts.set(request, context);
      app.routing(request, response.once('close', resolve));
    });
}
