import type { FastifyReply, FastifyRequest } from 'fastify';

export function serveConsole(_request: FastifyRequest, reply: FastifyReply): FastifyReply {
  return reply.redirect('__mock/openapi.json');
}
