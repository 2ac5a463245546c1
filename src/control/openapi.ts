import { createRequire } from 'node:module';
import type { FastifyDynamicSwaggerOptions } from '@fastify/swagger';
import type { FastifySchema } from 'fastify';
import * as z from 'zod';
import { withCodeNames } from '../codes/schema.js';
import { BodySchema } from './schemas.js';

const { version } = createRequire(import.meta.url)('esett-mock/package.json') as { version: string };

const errorSchema = z.object({
  error: z.string(),
  problems: z
    .array(z.object({ message: z.string(), field: z.string().optional(), line: z.int().optional() }))
    .optional(),
});

/** What is no zod schema is JSON Schema already. */
function jsonSchemaOf(schema: unknown): object | undefined {
  if (!(schema instanceof z.ZodType)) return schema as object | undefined;
  const json = z.toJSONSchema(schema, { unrepresentable: 'any', override: withCodeNames });
  delete json.$schema;
  return json;
}

function inJsonSchema({ params, querystring, body, response, ...rest }: FastifySchema): FastifySchema {
  const responses = Object.entries(response ?? {}).map(([status, schema]): [string, object] => [
    status,
    { ...jsonSchemaOf(schema), 'x-response-description': 'Done' },
  ]);
  const refused = { content: { 'application/json': { schema: { $ref: '#/components/schemas/Error' } } } };
  return {
    ...rest,
    params: jsonSchemaOf(params),
    querystring: jsonSchemaOf(querystring),
    ...(body instanceof BodySchema && { body: jsonSchemaOf(body.schema), consumes: body.mediaTypes }),
    response: { ...Object.fromEntries(responses), default: { description: 'Refused', ...refused } },
  };
}

export const SWAGGER_OPTIONS: FastifyDynamicSwaggerOptions = {
  openapi: {
    openapi: '3.1.0',
    info: { title: 'esett-mock control API', version },
    security: [{}, { token: [] }],
    components: {
      schemas: { Error: { ...jsonSchemaOf(errorSchema) } },
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  },
  convertConstToEnum: false,
  transform: ({ schema, url }) => ({ schema: inJsonSchema(schema), url }),
  // The plugin calls every body required, but an empty one is an empty mapping here.
  transformObject(document) {
    if (!('openapiObject' in document)) return document.swaggerObject;
    for (const path of Object.values(document.openapiObject.paths ?? {})) {
      for (const operation of [path?.put, path?.post, path?.patch])
        if (operation?.requestBody && 'required' in operation.requestBody)
          delete operation.requestBody.required;
    }
    return document.openapiObject;
  },
};
