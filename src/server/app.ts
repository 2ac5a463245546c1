import type { IncomingMessage } from 'node:http';
import type { SecureContextOptions } from 'node:tls';
import Fastify from 'fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { ServerContext } from '../control/route.js';
import { messageOf } from '../input/input-error.js';
import { quote } from '../text/suggest.js';
import { ROOT } from '../sandbox/sandbox.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { cookieFor, denialOf, isToken } from './access.js';
import type { Access } from './access.js';
import { Connections } from './connections.js';
import { BodyReader, STALL_MS } from './read-body.js';
import { headerText, serveExchange } from './serve-exchange.js';
import { ENDPOINTS } from './services.js';
import type { Endpoint } from './services.js';

const REQUEST_TIME_LIMIT_MS = 5 * 60_000;
const SANDBOX_PREFIX = /^\/sandboxes\/([^/?]+)\/?/i;

export const sandboxPath = ({ id }: Pick<Sandbox, 'id'>): string => (id === ROOT ? '' : `/sandboxes/${id}`);

export interface AppOptions extends Access, Pick<ServerContext, 'sandboxes' | 'channelUrls'> {
  tls?: SecureContextOptions;
}

type Handler = (request: FastifyRequest, reply: FastifyReply, sandbox: Sandbox) => unknown;

function refuse(reply: FastifyReply, status: number, message: string): FastifyReply {
  if (status === 401) reply.header('WWW-Authenticate', 'Bearer');
  return reply.code(status).header('X-Mock-Explanation', headerText(message)).send({ error: message });
}

/** Builds the server, which does not listen yet. */
export function buildApp(options: AppOptions): { app: FastifyInstance; connections: Connections } {
  const { sandboxes, tls, token, publicUrl } = options;
  const http = { headersTimeout: STALL_MS, connectionsCheckingInterval: 5000 };
  const app = Fastify({
    // Fastify passes only one of these on to Node.
    ...(tls && { https: { ...tls, ...http, handshakeTimeout: STALL_MS } }),
    http,
    requestTimeout: REQUEST_TIME_LIMIT_MS,
    forceCloseConnections: true,
    routerOptions: { caseSensitive: false, ignoreTrailingSlash: true, ignoreDuplicateSlashes: true },
    // Every route exists below each sandbox too.
    rewriteUrl: ({ url = '/' }: IncomingMessage) => url.replace(SANDBOX_PREFIX, '/'),
  });
  const connections = new Connections(app.server);
  const bodies = new BodyReader();

  /** The address that the client used, so that a WSDL is right behind a mapped port. */
  function urlOf({ headers: { host = '' }, socket }: IncomingMessage, sandbox: Sandbox): string {
    const authority =
      /^[\w.:[\]-]{1,260}$/.test(host) && URL.canParse(`http://${host}`)
        ? host
        : `localhost:${socket.localPort}`;
    return (publicUrl ?? `${tls ? 'https' : 'http'}://${authority}`) + sandboxPath(sandbox);
  }

  /** Handlers run before Fastify reads a body: each service has its own limits, and words for a wrong content type. */
  function route(url: string, handler: Handler): void {
    async function onRequest(request: FastifyRequest, reply: FastifyReply): Promise<unknown> {
      const id = SANDBOX_PREFIX.exec(request.originalUrl)?.[1];
      const sandbox = sandboxes.get(id);
      if (!sandbox)
        return refuse(reply, 404, `There is no sandbox ${quote(id ?? '')}. It was deleted, or has expired.`);
      const release = sandboxes.hold(sandbox);
      try {
        await handler(request, reply, sandbox);
      } catch (error) {
        if (reply.raw.headersSent) reply.raw.destroy();
        else
          reply
            .hijack()
            .raw.writeHead(500, {
              'X-Mock-Explanation': headerText(`The mock itself failed: ${messageOf(error)}`),
            })
            .end();
      } finally {
        release();
      }
      return reply.sent ? undefined : reply;
    }
    app.all(url, { onRequest }, () => undefined);
  }

  function serve({ paths, load }: Endpoint): Handler {
    return async ({ method, url, raw }, reply, sandbox) => {
      const service = await load();
      const address = urlOf(raw, sandbox) + paths[0];
      if (method === 'POST')
        return serveExchange(
          service,
          { request: raw, response: reply.hijack().raw, sandbox, url: address },
          bodies,
          connections,
        );
      const metadata =
        method === 'GET' || method === 'HEAD'
          ? await service.metadata?.(address, url.split('?')[1] ?? '')
          : undefined;
      if (metadata) return reply.type('text/xml; charset=utf-8').send(metadata);
      reply.header('Allow', service.metadata ? 'GET, HEAD, POST' : 'POST');
      return refuse(
        reply,
        url.includes('?') ? 404 : 405,
        `POST a request here${service.metadata ? ', or GET ?wsdl for its description' : ''}.`,
      );
    };
  }

  const guarded =
    (isPage: boolean, handler: Handler): Handler =>
    (request, reply, sandbox) => {
      const given = isPage ? (request.query as Partial<Record<string, unknown>>).token : undefined;
      if (token && typeof given === 'string' && isToken(given, token)) {
        return reply
          .header('Set-Cookie', cookieFor(token))
          .redirect(`./${request.originalUrl.split('?')[0].split('/').at(-1)}`, 303);
      }
      const denial = denialOf(request.raw, options, isPage);
      return denial ? refuse(reply, denial.status, denial.message) : handler(request, reply, sandbox);
    };

  for (const endpoint of ENDPOINTS) for (const path of endpoint.paths) route(path, serve(endpoint));
  route('/__mock/health', (_, reply) => reply.send({ status: 'ok' }));
  route(
    '/__mock/*',
    guarded(false, async ({ raw }, reply, sandbox) => {
      const { serveControl } = await import('./serve-control.js');
      const { hostname } = new URL(urlOf(raw, sandbox));
      const channelUrls: ServerContext['channelUrls'] = (box) => options.channelUrls(box, hostname);
      await serveControl(reply, bodies, sandbox, { sandboxes, channelUrls, urlOf: (box) => urlOf(raw, box) });
    }),
  );
  for (const path of ['/', '/console/*']) {
    route(
      path,
      guarded(true, async (request, reply) =>
        (await import('../console/serve.js')).serveConsole(request, reply),
      ),
    );
  }
  route('*', ({ originalUrl }, reply) =>
    refuse(
      reply,
      404,
      `Nothing is at ${quote(originalUrl.split('?')[0])}. The services are at ${ENDPOINTS.map(({ paths }) => paths[0]).join(', ')}.`,
    ),
  );
  return { app, connections };
}
