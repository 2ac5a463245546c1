import type { Exchange } from '../../exchange/exchange.js';
import { refuseWithStatus } from '../../exchange/refusal.js';
import type { HttpRequest, HttpService } from '../../exchange/service.js';
import { OK } from '../../journal/entry.js';
import { listOf, nearest, quote } from '../../text/suggest.js';
import { FIRST_YEAR, LAST_YEAR, formatSeconds } from '../../time/iso.js';
import { OPEN_DATA, OPEN_DATA_PATH } from './index.js';
import { checkQuery, parseTime } from './query.js';
import { JSON_TYPE, dataSetOf } from './route.js';
import type { Route } from './route.js';
import { ROUTES } from './routes/index.js';

const MAX_BYTES = 64 * 1024;
const MAX_NOTED_VALUES = 50;
const MAX_NOTED_LENGTH = 200;
const ROUTE_AND_QUERY = new RegExp(`^[^?]*${OPEN_DATA_PATH}(/[^?]*)(?:\\?([^#]*))?`, 'i');
const ROUTE_BY_PATH = new Map(ROUTES.map((route) => [route.path.toLowerCase(), route]));

export interface OpenDataRequest {
  route: Route;
  given: URLSearchParams;
}

function routeAt(path: string, exchange: Exchange): Route {
  const route = ROUTE_BY_PATH.get(path.toLowerCase().replace(/\/+/g, '/').replace(/\/$/, ''));
  if (!route) {
    const paths = ROUTES.map((it) => it.path);
    const siblings = paths.filter((it) => path.toUpperCase().startsWith(it.slice(0, '/EXP00'.length)));
    const guesses = siblings.length > 0 ? siblings : [nearest(path, paths) ?? []].flat();
    const advice =
      guesses.length > 0
        ? `Did you mean ${listOf(guesses)}?`
        : `${OPEN_DATA_PATH}${OPEN_DATA.descriptionPath} lists the routes.`;
    refuseWithStatus(404, `Open Data has no route ${quote(path)}. ${advice}`);
  }
  if (path !== route.path)
    exchange.addFinding(
      'path-spelling',
      `The route is spelled ${route.path}. eSett may not take ${quote(path)}.`,
    );
  return route;
}

/** In the years that a rule's period can name. */
function periodOf(given: URLSearchParams): string | undefined {
  const [start, end] = [parseTime(given.get('start')), parseTime(given.get('end'))];
  if (start === undefined || end === undefined) return undefined;
  const within = (ms: number): number =>
    Math.min(Math.max(ms, Date.UTC(FIRST_YEAR)), Date.UTC(LAST_YEAR, 11, 31));
  return [start, end].map((ms) => formatSeconds(within(ms))).join('/');
}

function attributesOf({ route, given }: OpenDataRequest): Record<string, string[]> {
  const attributes: Record<string, string[]> = { route: [route.path.split('/')[2]] };
  for (const { name } of route.parameters) {
    const values = given.getAll(name).slice(0, MAX_NOTED_VALUES);
    if (values.length > 0) attributes[name] = values.map((it) => it.slice(0, MAX_NOTED_LENGTH));
  }
  return attributes;
}

function read(_: HttpRequest, exchange: Exchange): OpenDataRequest {
  const [, path = '', query] = ROUTE_AND_QUERY.exec(exchange.url ?? '') ?? [];
  const request = { route: routeAt(path, exchange), given: new URLSearchParams(query) };
  Object.assign(exchange.facts, {
    dataFlow: dataSetOf(request.route),
    attributes: attributesOf(request),
    period: periodOf(request.given),
  });
  return request;
}

export const openDataService: HttpService<OpenDataRequest, Iterable<string>> = {
  name: 'opendata',
  outcomes: { success: OK, invalidXml: 'HTTP 400', strict: 'HTTP 400', failure: 'HTTP 500' },
  read,
  judge: ({ route, given }, exchange) => ({
    details: route.answer(checkQuery(route, given, exchange), exchange),
  }),
  reply: ({ details = '' }) => ({ status: 200, contentType: JSON_TYPE, body: details }),
  maxBytes: MAX_BYTES,
  tooLarge: 'A request to Open Data has no body. Put its parameters in the URL.',
};
