import swagger from '@fastify/swagger';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { SWAGGER_OPTIONS } from '../control/openapi.js';
import { ControlError } from '../control/route.js';
import { addRoutes } from '../control/routes/index.js';
import { BodySchema, MAX_CONTROL_BYTES, validatorCompiler } from '../control/schemas.js';
import type { ReceivedBody, SchemaTypes } from '../control/schemas.js';
import { mapping } from '../input/validate.js';
import { listOf, nearest, quote } from '../text/suggest.js';
import type { Access } from './access.js';
import { buildGuardedApp } from './guarded-app.js';
import type { GuardedApp } from './guarded-app.js';
import { streamLargeResponses } from './large-responses.js';
import type { BodyReader } from './read-body.js';
import { pathOf } from './request-target.js';

const PREFIX = '/__mock';
const METHODS = ['GET', 'PUT', 'POST', 'PATCH', 'DELETE'];
const NO_QUERY = mapping({});
const HEADERS = {
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
  'Content-Security-Policy': "default-src 'none'; sandbox",
};

/** Says which methods the path takes, or which of `paths` may have been meant. */
function noRoute(
  { server, method, url }: FastifyRequest,
  reply: FastifyReply,
  paths: string[],
): ControlError {
  const path = pathOf(url).replace(/^\/+/, '/');
  const allowed = METHODS.filter((other) => server.findRoute({ method: other, url }));
  if (allowed.length > 0) {
    reply.header('Allow', allowed.join(', ').replace('GET', 'GET, HEAD'));
    return new ControlError(405, `${path} takes ${listOf(allowed)}, not ${method}.`);
  }
  const guess = nearest(`/${path.split('/').filter(Boolean).slice(1).join('/')}`, paths);
  const advice = guess ? `Did you mean ${PREFIX}${guess}?` : `See ${PREFIX}/openapi.json.`;
  return new ControlError(404, `There is no route ${quote(path)}. ${advice}`);
}

/** Reads each body as the services do, within the same limits, and whatever its content type. */
function readBodies(app: FastifyInstance, bodies: BodyReader): void {
  const releases = new WeakMap<FastifyRequest, () => void>();
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_, __, done) => done(null));
  app.addHook('preParsing', (request, _, __, next) => {
    // Fastify would refuse a malformed one. The raw request keeps what the client sent.
    request.headers = { 'content-type': 'application/octet-stream' };
    next();
  });
  app.addHook('preValidation', (request, _, next) => {
    const schema = request.routeOptions.schema?.body;
    const maxBytes = schema instanceof BodySchema ? schema.maxBytes : MAX_CONTROL_BYTES;
    const limit = { maxBytes, tooLarge: `The body may have at most ${maxBytes} bytes.` };
    // The body counts as held until there is an answer.
    const use = (bytes: Buffer): Promise<void> =>
      new Promise((release) => {
        releases.set(request, release);
        request.body = { bytes, contentType: request.raw.headers['content-type'] } satisfies ReceivedBody;
        next();
      });
    bodies.read(request.raw, limit, use).catch(next);
  });
  app.addHook('onSend', (request, _, __, next) => {
    request.body = undefined;
    releases.get(request)?.();
    next();
  });
}

/** Serves the routes below /__mock. */
export function buildControlApp(access: Access, bodies: BodyReader): Promise<GuardedApp> {
  return buildGuardedApp(access, { isPage: false }, async (app) => {
    const paths: string[] = [];
    app.addHook('onRoute', (route) => {
      paths.push(route.url.slice(PREFIX.length).replace(/:(\w+)/g, '{$1}'));
      route.schema = { querystring: NO_QUERY, ...route.schema };
    });
    app.addHook('onRequest', (request, reply, next) => {
      reply.headers(HEADERS);
      next(request.is404 ? noRoute(request, reply, paths) : undefined);
    });
    readBodies(app, bodies);
    streamLargeResponses(app);
    app.setValidatorCompiler(validatorCompiler);
    app.setSerializerCompiler(() => (data) => JSON.stringify(data));
    await app.register(swagger, SWAGGER_OPTIONS);
    await app.register(
      (api, _, done) => {
        addRoutes(api.withTypeProvider<SchemaTypes>());
        done();
      },
      { prefix: PREFIX },
    );
  });
}
