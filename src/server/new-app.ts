import type { Server } from 'node:http';
import Fastify from 'fastify';
import type { FastifyHttpOptions, FastifyInstance } from 'fastify';
import { ROUTER_OPTIONS } from './request-target.js';

function noCompiler(): never {
  throw new Error('An app whose routes have schemas must set its own compilers.');
}

/** A Fastify instance without Fastify's own schema compilers, which are slow to load and are not in the bundle. */
export function newApp(options: FastifyHttpOptions<Server> = {}): FastifyInstance {
  return Fastify({
    ...options,
    routerOptions: ROUTER_OPTIONS,
    schemaController: { compilersFactory: { buildValidator: noCompiler, buildSerializer: noCompiler } },
  });
}
