import { z } from 'zod';
import { mapping } from '../../input/validate.js';
import { CODING_SCHEMES, ROLES } from '../../codes/codes.js';
import { UnknownFlow, exampleOf } from '../examples.js';
import { ControlError, route } from '../route.js';

export const discoveryRoutes = [
  route({
    method: 'GET',
    path: '/parties',
    summary: 'The parties of the market',
    response: z.array(
      z.object({
        id: z.string(),
        name: z.string(),
        code: z.string(),
        codingScheme: z.enum(CODING_SCHEMES),
        roles: z.array(z.enum(ROLES)),
      }),
    ),
    handle: ({ sandbox }) =>
      sandbox.market.all('parties').map(({ id, name, code, codingScheme, roles }) => ({
        id,
        name,
        code,
        codingScheme,
        roles: [...new Set(roles.map(({ value }) => value))],
      })),
  }),
  route({
    method: 'GET',
    path: '/examples/{flow}',
    summary: 'A request or an upload that is valid now',
    query: mapping({
      user: z.string().describe('Who sends it.'),
      format: z.enum(['envelope', 'document']).describe('document leaves the envelope off.'),
    }).partial(),
    response: 'application/xml',
    async handle({ server, sandbox, params, query, reply }) {
      const example = await exampleOf(sandbox, params.flow, server.urlOf(sandbox), query.user).catch(
        (error: unknown) => {
          throw error instanceof UnknownFlow ? new ControlError(404, error.message) : error;
        },
      );
      const isDocument = query.format === 'document';
      reply.type(
        isDocument && example.document.startsWith('<')
          ? 'application/xml; charset=utf-8'
          : example.contentType,
      );
      return isDocument ? example.document : example.envelope;
    },
  }),
];
