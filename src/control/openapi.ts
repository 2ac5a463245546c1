import { createRequire } from 'node:module';
import { z } from 'zod';
import type { Route } from './route.js';

type Json = Record<string, unknown>;

const { version } = createRequire(import.meta.url)('esett-mock/package.json') as { version: string };

const errorSchema = z.object({
  error: z.string(),
  problems: z
    .array(z.object({ message: z.string(), field: z.string().optional(), line: z.int().optional() }))
    .optional(),
});

export function jsonSchemaOf(schema: z.ZodType): Json {
  const json: Json = z.toJSONSchema(schema, { unrepresentable: 'any' });
  delete json.$schema;
  return json;
}

function contentOf(schema: z.ZodType | string, ...types: string[]): Json {
  if (typeof schema === 'string') return { [schema]: { schema: { type: 'string' } } };
  return Object.fromEntries(
    ['application/json', ...types].map((type) => [type, { schema: jsonSchemaOf(schema) }]),
  );
}

function operationOf({ path, summary, query, body, consumes, status = 200, response }: Route): Json {
  const { properties = {}, required = [] } = (query ? jsonSchemaOf(query) : {}) as {
    properties?: Json;
    required?: string[];
  };
  const request = body ?? consumes;
  return {
    summary,
    parameters: [
      ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      ...Object.entries(properties).map(([name, schema]) => ({
        name,
        in: 'query',
        required: required.includes(name),
        schema,
      })),
    ],
    requestBody: request && { content: contentOf(request, 'application/yaml') },
    responses: {
      [status]: { description: 'Done', content: response && contentOf(response) },
      default: {
        description: 'Refused',
        content: { 'application/json': { schema: { $ref: '#/components/schemas/Error' } } },
      },
    },
  };
}

export function openApiOf(routes: readonly Route[], url: string): Json {
  const paths: Record<string, Json> = {};
  for (const route of routes)
    (paths[`/__mock${route.path}`] ??= {})[route.method.toLowerCase()] = operationOf(route);
  return {
    openapi: '3.1.0',
    info: { title: 'esett-mock control API', version },
    servers: [{ url }],
    security: [{}, { token: [] }],
    components: {
      schemas: { Error: jsonSchemaOf(errorSchema) },
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
    paths,
  };
}
