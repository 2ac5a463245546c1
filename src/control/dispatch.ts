import { charsetOf } from '../input/decode.js';
import { sourceOf } from '../input/source.js';
import { listOf, nearest, quote } from '../text/suggest.js';
import { mapping, validate } from '../input/validate.js';
import { parseYaml } from '../input/yaml-source.js';
import { ControlError } from './route.js';
import type { ControlCall, Route } from './route.js';
import { ROUTES } from './routes/index.js';

export interface Found extends Pick<ControlCall, 'params'> {
  route: Route;
  search: URLSearchParams;
}

const NO_QUERY = mapping({});

function paramsOf({ path }: Route, segments: string[]): ControlCall['params'] | undefined {
  const pattern = path.split('/').slice(1);
  const params: ControlCall['params'] = {};
  const fits = pattern.every((part, index) => {
    if (part.startsWith('{')) params[part.slice(1, -1)] = segments[index];
    return part.startsWith('{') || part === segments[index];
  });
  return fits && pattern.length === segments.length ? params : undefined;
}

/** The routes load with the first call, which is why Fastify's router does not know them. */
export function findRoute(method: string, url: string): Found {
  const { pathname, searchParams: search } = new URL(url.replace(/^\/+/, '/'), 'http://mock');
  const segments = pathname.split('/').filter(Boolean).slice(1).map(decodeURIComponent);
  const matches = ROUTES.flatMap((route) => {
    const params = paramsOf(route, segments);
    return params ? [{ route, params, search }] : [];
  });
  const found = matches.find(({ route }) => route.method === (method === 'HEAD' ? 'GET' : method));
  if (found) return found;
  if (matches.length > 0)
    throw new ControlError(
      405,
      `${pathname} takes ${listOf(matches.map(({ route }) => route.method))}, not ${method}.`,
    );
  const guess = nearest(
    `/${segments.join('/')}`,
    ROUTES.map(({ path }) => path),
  );
  throw new ControlError(
    404,
    `There is no route ${quote(pathname)}. ${guess ? `Did you mean /__mock${guess}?` : 'See /__mock/openapi.json.'}`,
  );
}

export async function dispatch(
  { route, params, search }: Found,
  call: Omit<ControlCall, 'params' | 'query' | 'body'>,
): Promise<unknown> {
  const query = validate(route.query ?? NO_QUERY, sourceOf(Object.fromEntries(search))).data;
  // JSON is YAML, so the content type does not matter. curl sends a form's by default.
  const body = route.body
    ? validate(route.body, parseYaml(call.bytes, undefined, charsetOf(call.contentType)))
    : sourceOf(undefined);
  return await route.handle({ ...call, params, query, body });
}
