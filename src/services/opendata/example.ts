import type { Example } from '../../exchange/service.js';
import { InputError } from '../../input/input-error.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { dayAt, daySpan } from '../../time/cet.js';
import { formatSeconds } from '../../time/iso.js';
import { startOf } from '../../time/span.js';
import type { ExampleRequest } from '../body.js';
import { publicCodeOf } from './area-codes.js';
import { dryGet } from './check.js';
import { OPEN_DATA_PATH } from './index.js';
import { dataSetOf } from './route.js';
import type { Route } from './route.js';
import { ROUTES } from './routes/index.js';

/** How far back to look, since volumes may be published some days late. */
const DAYS_BACK = [1, 2, 3, 15];

/** Requests that may have rows, the likeliest first. */
function* candidatesFor(route: Route, { market, clock }: Sandbox): Generator<string> {
  const needs = (name: string): boolean => route.parameters.some((it) => it.name === name && it.required);
  if (!needs('mba')) {
    yield route.path;
    return;
  }
  const mbas = market.all('mbas').toSorted((a, b) => Number(b.country === 'FI') - Number(a.country === 'FI'));
  const now = clock.now();
  const periods = route.examplePeriod
    ? [route.examplePeriod(now)]
    : DAYS_BACK.map((days) => daySpan(dayAt(now) - days));
  for (const { from, to } of periods) {
    const [start, end] = [from, to].map((quarter) => new Date(startOf(quarter)).toISOString());
    const period = needs('start') ? `start=${start}&end=${end}&` : '';
    for (const mba of mbas) yield `${route.path}?${period}mba=${encodeURIComponent(publicCodeOf(mba))}`;
  }
}

/** The address of the data set's main route, with parameters for which it has rows. */
export async function openDataExample(
  sandbox: Sandbox,
  { flow, url, user }: ExampleRequest,
): Promise<Example> {
  if (user !== undefined)
    throw new InputError({
      field: 'user',
      message: `${flow} is Open Data, which has no login. Leave the user out`,
    });
  const route = ROUTES.find((it) => dataSetOf(it) === flow) as Route;
  for (const target of candidatesFor(route, sandbox)) {
    if ((await dryGet(sandbox, target)).entry.failed) continue;
    const line = `${url}${OPEN_DATA_PATH}${target}\n`;
    return {
      envelope: line,
      document: line,
      contentType: 'text/plain; charset=utf-8',
      path: OPEN_DATA_PATH + target,
      user: '',
    };
  }
  throw new InputError(`The market has no ${flow} data up to ${formatSeconds(sandbox.clock.now())}.`);
}
