import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { RouteTable } from '../services/body.js';
import type { ServiceDescriptor } from '../services/descriptor.js';
import { withKnownValues } from '../services/known-values.js';
import { newApp } from './new-app.js';
import { sendRefusal } from './send-refusal.js';
import type { ServiceCall } from './serve-exchange.js';

/** Answers a request below the service's address, which is the call's `url`. It resolves once the response is out or the client has gone. */
export type RoutesApp = (call: ServiceCall) => Promise<void>;

type Handler = (request: FastifyRequest, reply: FastifyReply) => Promise<unknown>;

const FIRST_SEGMENT = /^\/+[^/?]*\/?/;

/** The service checks its own parameters and writes its own answers, so the schemas only describe. */
function appOfService(): FastifyInstance {
  return newApp()
    .setValidatorCompiler(() => () => true)
    .setSerializerCompiler(() => JSON.stringify);
}

function addRoutes(app: FastifyInstance, { routes }: RouteTable, handler: Handler): void {
  for (const { path, schema } of routes) app.get(path, { schema }, handler);
}

/** The OpenAPI document of the routes. Few ask for it, so its plugin gets an instance of its own, when they do. */
async function describe({ title }: ServiceDescriptor, table: RouteTable): Promise<object> {
  const { default: swagger } = await import('@fastify/swagger');
  const app = appOfService();
  await app.register(swagger, {
    openapi: {
      openapi: '3.0.3',
      info: { title: `esett-mock ${title}`, version: '1' },
      components: { schemas: table.schemas },
    },
  });
  addRoutes(app, table, () => Promise.resolve());
  await app.ready();
  return app.swagger();
}

/** Serves the GET routes of a service. It does not listen: the server passes requests on, from the first one. */
export async function buildRoutesApp(
  descriptor: ServiceDescriptor,
  table: RouteTable,
  serve: (call: ServiceCall) => Promise<void>,
): Promise<RoutesApp> {
  const contexts = new WeakMap<IncomingMessage, { address: string; answer: () => void }>();
  const app = appOfService();
  const toService: Handler = ({ raw }, reply) => {
    reply.hijack();
    return Promise.resolve(contexts.get(raw)?.answer());
  };
  app.addHook('onRequest', ({ method }, reply, next) => {
    if (method === 'GET' || method === 'HEAD') return next();
    sendRefusal(
      reply.header('Allow', 'GET, HEAD'),
      405,
      `${descriptor.title} takes GET, with the parameters in the URL.`,
    );
  });
  addRoutes(app, table, toService);
  // The service says which route may have been meant, and the journal shows the attempt.
  app.setNotFoundHandler(toService);

  const { descriptionPath } = descriptor;
  if (descriptionPath) {
    let description: Promise<object> | undefined;
    app.get('/', ({ raw }, reply) =>
      reply.redirect(`${contexts.get(raw)?.address}${descriptionPath}?format=json`),
    );
    app.get<{ Querystring: { format?: string } }>(descriptionPath, async ({ raw, query, headers }, reply) => {
      const document = {
        ...(await (description ??= describe(descriptor, table))),
        servers: [{ url: contexts.get(raw)?.address }],
      };
      if (/json/i.test(query.format ?? headers.accept ?? '')) return document;
      const { stringify } = await import('yaml');
      return reply
        .type('application/yaml; charset=utf-8')
        .send(stringify(document, { aliasDuplicateObjects: false }));
    });
  }
  await app.ready();

  return (call) =>
    new Promise((resolve, reject) => {
      const { request, response, url: address } = call;
      if (response.destroyed) return resolve();
      response.once('close', resolve);
      const target = (request.url ?? '').replace(FIRST_SEGMENT, '/');
      const url = address + withKnownValues(target, descriptor);
      contexts.set(request, { address, answer: () => void serve({ ...call, url }).then(resolve, reject) });
      request.url = target;
      app.routing(request, response);
    });
}
