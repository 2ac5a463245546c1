import * as z from 'zod';
import { mapping } from '../../input/validate.js';
import { CODING_SCHEMES, ROLES } from '../../codes/codes.js';
import { UnknownFlow, exampleOf } from '../examples.js';
import { ControlError } from '../route.js';
import type { ControlApi } from '../route.js';
import { textResponse } from '../schemas.js';

export function discoveryRoutes(api: ControlApi): void {
  api.get(
    '/parties',
    {
      schema: {
        summary: 'The parties of the market',
        response: {
          200: z.array(
            z.object({
              id: z.string(),
              name: z.string(),
              code: z.string(),
              codingScheme: z.enum(CODING_SCHEMES),
              roles: z.array(z.enum(ROLES)),
            }),
          ),
        },
      },
    },
    ({ sandbox }) =>
      sandbox.market.all('parties').map(({ id, name, code, codingScheme, roles }) => ({
        id,
        name,
        code,
        codingScheme,
        roles: [...new Set(roles.map(({ value }) => value))],
      })),
  );

  api.get(
    '/examples/:flow',
    {
      schema: {
        summary: 'A request or an upload that is valid now',
        params: z.object({ flow: z.string() }),
        querystring: mapping({
          user: z.string().describe('Who sends it.'),
          format: z.enum(['envelope', 'document']).describe('document leaves the envelope off.'),
        }).partial(),
        response: { 200: textResponse('application/xml') },
      },
    },
    async ({ mock, sandbox, params, query }, reply) => {
      const example = await exampleOf(sandbox, params.flow, mock.urlOf(sandbox), query.user).catch(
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
  );
}
