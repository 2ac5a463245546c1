import type { RouteTable } from '../body.js';
import { VIOLATIONS } from './query.js';
import { dataSetOf } from './route.js';
import type { Parameter, Route, RowType } from './route.js';
import { ROUTES } from './routes/index.js';

const reference = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const arrayOf = (items: object): object => ({ type: 'array', items });
const json = (description: string, schema: object): object => ({
  description,
  content: { 'application/json': { schema } },
});
const empty = (description: string): object => ({ description, type: 'null' });

/** Every field is always there, so all are required. */
function schemasOf({ name, fields }: RowType): [string, object][] {
  const properties = Object.entries(fields).map(
    ([key, { type, description, nullable }]): [string, object] => [
      key,
      {
        ...(typeof type === 'string' ? { type } : arrayOf(reference(type.name))),
        description,
        ...(nullable && { nullable }),
      },
    ],
  );
  return [
    [name, { type: 'object', required: Object.keys(fields), properties: Object.fromEntries(properties) }],
    ...Object.values(fields).flatMap(({ type }) => (typeof type === 'string' ? [] : schemasOf(type))),
  ];
}

function parameterSchema({ description, multiple, choices, fallback }: Parameter): object {
  const value = { type: 'string', ...(choices && { enum: choices }), ...(fallback && { default: fallback }) };
  return { description, ...(multiple ? arrayOf(value) : value) };
}

function schemaOf(route: Route): object {
  const { path, summary, parameters, row, isNested, listsViolations } = route;
  const rows = arrayOf(reference(row.name));
  const refused = 'A parameter is missing or wrong. The header X-Mock-Explanation says which';
  return {
    summary,
    operationId: `get${path.replaceAll('/', '')}`,
    tags: [dataSetOf(route)],
    querystring: {
      type: 'object',
      required: parameters.flatMap(({ name, required }) => (required ? name : [])),
      properties: Object.fromEntries(parameters.map((it) => [it.name, parameterSchema(it)])),
    },
    response: {
      200: json('The rows', isNested ? arrayOf(rows) : rows),
      204: empty('There are no rows'),
      400: listsViolations ? json(refused, reference(VIOLATIONS.name)) : empty(refused),
    },
  };
}

export const describeRoutes = (): RouteTable => ({
  routes: ROUTES.map((route) => ({ path: route.path, schema: schemaOf(route) })),
  schemas: Object.fromEntries([...ROUTES.map(({ row }) => row), VIOLATIONS].flatMap(schemasOf)),
});
