import type { FastifyReply } from 'fastify';
import { headerText } from './serve-exchange.js';

/** Answers a request that reaches no service and no route of the control API. */
export function sendRefusal(reply: FastifyReply, status: number, message: string): FastifyReply {
  if (status === 401) reply.header('WWW-Authenticate', 'Bearer');
  return reply.code(status).header('X-Mock-Explanation', headerText(message)).send({ error: message });
}
