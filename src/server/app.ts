import type { IncomingMessage } from 'node:http';
import type { SecureContextOptions } from 'node:tls';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { ServerContext } from '../control/route.js';
import { quote } from '../text/suggest.js';
import { ROOT } from '../sandbox/sandbox.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { RouteTable } from '../services/body.js';
import { loadService } from '../services/load.js';
import { SERVICES } from '../services/registry.js';
import type { RegisteredService } from '../services/registry.js';
import type { Access } from './access.js';
import { answerError } from './answer-error.js';
import { Connections } from './connections.js';
import type { GuardedApp } from './guarded-app.js';
import { BodyReader, STALL_MS } from './read-body.js';
import { sendRefusal } from './send-refusal.js';
import { newApp } from './new-app.js';
import { pathOf, sandboxIdOf, withinSandbox } from './request-target.js';
import type { RoutesApp } from './routes-app.js';
import { serveExchange } from './serve-exchange.js';

const REQUEST_TIME_LIMIT_MS = 5 * 60_000;

export const sandboxPath = ({ id }: Pick<Sandbox, 'id'>): string => (id === ROOT ? '' : `/sandboxes/${id}`);

export interface AppOptions extends Access, Pick<ServerContext, 'sandboxes' | 'channelUrls'> {
  tls?: SecureContextOptions;
}

type Handler = (request: FastifyRequest, reply: FastifyReply, sandbox: Sandbox) => unknown;

const isRead = (method: string): boolean => method === 'GET' || method === 'HEAD';

/** Builds the server, which does not listen yet. */
export function buildApp(options: AppOptions): { app: FastifyInstance; connections: Connections } {
  const { sandboxes, tls, publicUrl } = options;
  const http = { headersTimeout: STALL_MS, connectionsCheckingInterval: 5000 };
  const app = newApp({
    // Fastify passes only one of these on to Node.
    ...(tls && { https: { ...tls, ...http, handshakeTimeout: STALL_MS } }),
    http,
    requestTimeout: REQUEST_TIME_LIMIT_MS,
    forceCloseConnections: true,
    // Every route exists below each sandbox too.
    rewriteUrl: ({ url = '/' }: IncomingMessage) => withinSandbox(url),
    frameworkErrors: (_, { originalUrl }, reply) =>
      void sendRefusal(
        reply,
        400,
        `The address ${quote(pathOf(originalUrl))} is malformed. A % must begin an escape of UTF-8, such as %25 for itself.`,
      ),
  });
  const connections = new Connections(app.server);
  const bodies = new BodyReader();
  /** The latest Host header that passed the check. Nearly every request has the same. */
  let soundHost: string | undefined;

  /** The address that the client used, so that a WSDL is right behind a mapped port. */
  function urlOf({ headers: { host = '' }, socket }: IncomingMessage, sandbox: Sandbox): string {
    if (host !== soundHost && /^[\w.:[\]-]{1,260}$/.test(host) && URL.canParse(`http://${host}`))
      soundHost = host;
    const authority = host === soundHost ? host : `localhost:${socket.localPort}`;
    return (publicUrl ?? `${tls ? 'https' : 'http'}://${authority}`) + sandboxPath(sandbox);
  }

  /** Handlers run before Fastify reads a body: each service has its own limits, and words for a wrong content type. */
  function route(url: string, handler: Handler): void {
    async function onRequest(request: FastifyRequest, reply: FastifyReply): Promise<unknown> {
      const id = sandboxIdOf(request.originalUrl);
      const sandbox = sandboxes.get(id);
      if (!sandbox)
        return sendRefusal(
          reply,
          404,
          `There is no sandbox ${quote(id ?? '')}. It was deleted, or has expired.`,
        );
      const release = sandboxes.hold(sandbox);
      try {
        await handler(request, reply, sandbox);
      } catch (error) {
        answerError(error, reply, sandbox);
      } finally {
        release();
      }
      return reply.sent ? undefined : reply;
    }
    app.all(url, { onRequest }, () => undefined);
  }

  function serve({ name, paths }: RegisteredService): Handler {
    return async ({ method, url, raw }, reply, sandbox) => {
      const { signal } = sandbox;
      const { service } = await loadService(name);
      const address = urlOf(raw, sandbox) + paths[0];
      if (method === 'POST')
        return serveExchange(
          service,
          { request: raw, response: reply.hijack().raw, sandbox, signal, url: address },
          bodies,
          connections,
        );
      const describer = sandbox.template.official?.wsdls[name] ?? service;
      const metadata = isRead(method)
        ? await describer.metadata?.(address, url.split('?')[1] ?? '')
        : undefined;
      if (metadata) return reply.type('text/xml; charset=utf-8').send(metadata);
      reply.header('Allow', service.metadata ? 'GET, HEAD, POST' : 'POST');
      return sendRefusal(
        reply,
        isRead(method) && url.includes('?') ? 404 : 405,
        `POST a request here${service.metadata ? ', or GET ?wsdl for its description' : ''}.`,
      );
    };
  }

  /** A service's routes are in a Fastify instance of their own, so that a plain start registers none of them. */
  function serveRoutes(descriptor: RegisteredService): Handler {
    let built: Promise<RoutesApp> | undefined;
    async function build(): Promise<RoutesApp> {
      const [{ buildRoutesApp }, { service, routes }] = await Promise.all([
        import('./routes-app.js'),
        loadService(descriptor.name),
      ]);
      return buildRoutesApp(descriptor, routes as RouteTable, (call) =>
        serveExchange(service, call, bodies, connections),
      );
    }
    return async ({ raw }, reply, sandbox) => {
      const { signal } = sandbox;
      const url = urlOf(raw, sandbox) + descriptor.paths[0];
      const answer = await (built ??= build());
      await answer({ request: raw, response: reply.hijack().raw, sandbox, signal, url });
    };
  }

  /** Passes requests on to a Fastify instance of their own, so that a plain start loads none of its code. */
  function passTo(build: () => Promise<GuardedApp>): Handler {
    let built: Promise<GuardedApp> | undefined;
    return async ({ raw }, reply, sandbox) => {
      const { signal } = sandbox;
      const { hostname } = new URL(urlOf(raw, sandbox));
      const mock: ServerContext = {
        sandboxes,
        urlOf: (box) => urlOf(raw, box),
        channelUrls: (box) => options.channelUrls(box, hostname),
      };
      const answer = await (built ??= build());
      await answer(raw, reply.hijack().raw, { mock, sandbox, signal });
    };
  }
  const toControl = passTo(async () => (await import('./control-app.js')).buildControlApp(options, bodies));
  const toConsole = passTo(async () => (await import('./console-app.js')).buildConsoleApp(options));

  for (const service of SERVICES) {
    const handler = service.method ? serveRoutes(service) : serve(service);
    for (const path of service.paths)
      for (const below of service.method ? ['', '/*'] : ['']) route(path + below, handler);
  }
  route('/__mock/health', (request, reply, sandbox) =>
    isRead(request.method) ? reply.send({ status: 'ok' }) : toControl(request, reply, sandbox),
  );
  route('/__mock/*', toControl);
  for (const path of ['/', '/console/*']) route(path, toConsole);
  route('*', ({ originalUrl }, reply) =>
    sendRefusal(
      reply,
      404,
      `Nothing is at ${quote(pathOf(originalUrl))}. The services are at ${SERVICES.map(({ paths }) => paths[0]).join(', ')}.`,
    ),
  );
  // Every path has a route, so only an unknown method comes here. Its body is left unread.
  app.removeAllContentTypeParsers();
  app.setNotFoundHandler(({ method }, reply) =>
    sendRefusal(reply, 501, `No route takes the method ${method}.`),
  );
  return { app, connections };
}
