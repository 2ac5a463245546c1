import type { FastifySchemaCompiler, FastifyTypeProvider } from 'fastify';
import * as z from 'zod';
import { charsetOf } from '../input/decode.js';
import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import { validate } from '../input/validate.js';
import { MAX_YAML_BYTES, parseYaml } from '../input/yaml-source.js';

export const MAX_CONTROL_BYTES = MAX_YAML_BYTES;

/** A body as it came, once unzipped. */
export interface ReceivedBody {
  bytes: Buffer;
  contentType: string | undefined;
}

/** The body that a route takes. `read` gives the handler's `body`, or throws an InputError. */
export class BodySchema<T = unknown> {
  constructor(
    readonly mediaTypes: string[],
    readonly schema: z.ZodType,
    readonly maxBytes: number,
    readonly read: (body: ReceivedBody) => T,
  ) {}
}

/** JSON is YAML, so the content type does not matter. curl sends a form's by default. */
export const yamlBody = <T>(schema: z.ZodType<T>): BodySchema<Source<T>> =>
  new BodySchema(
    ['application/json', 'application/yaml'],
    schema,
    MAX_CONTROL_BYTES,
    ({ bytes, contentType }) => validate(schema, parseYaml(bytes, undefined, charsetOf(contentType))),
  );

export const rawBody = (mediaType: string, maxBytes: number): BodySchema<ReceivedBody> =>
  new BodySchema([mediaType], z.string(), maxBytes, (body) => body);

export interface TextResponse {
  content: Record<string, { schema: { type: 'string' } }>;
}

/** A response that is not JSON. The handler sets its content type. */
export const textResponse = (mediaType: string): TextResponse => ({
  content: { [mediaType]: { schema: { type: 'string' } } },
});

/** The response of a 204. */
export const NO_CONTENT = { type: 'null' };

/** Gives a handler's `params`, `query` and `body` the types of their schemas. */
export interface SchemaTypes extends FastifyTypeProvider {
  validator: this['schema'] extends BodySchema<infer Body>
    ? Body
    : this['schema'] extends z.ZodType<infer Value>
      ? Value
      : unknown;
}

export const validatorCompiler: FastifySchemaCompiler<BodySchema | z.ZodType> =
  ({ schema }) =>
  (data: object) => {
    try {
      return {
        value:
          schema instanceof BodySchema
            ? schema.read(data as ReceivedBody)
            : validate(schema, sourceOf({ ...data })).data,
      };
    } catch (error) {
      return { error: error as Error };
    }
  };
