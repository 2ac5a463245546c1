import { httpInput, runExchange } from '../exchange/run.js';
import { InputError } from '../input/input-error.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { withKnownValues } from '../services/known-values.js';
import { loadService } from '../services/load.js';
import { SERVICES } from '../services/registry.js';
import { listOf } from '../text/suggest.js';
import { keepResponse, outcomeOf } from './by-hand.js';
import type { RouteAnswerView } from './views.js';

/** More is of no use on a page, and a client can fetch the whole from the service itself. */
const MAX_SHOWN_LENGTH = 8 * 1024 * 1024;

/** Takes a GET through the service whose route it is, as if a client had sent it. */
export async function getRoute(sandbox: Sandbox, path: string, baseUrl: string): Promise<RouteAnswerView> {
  const { signal } = sandbox;
  const services = SERVICES.filter(({ method }) => method === 'GET');
  const descriptor = services.find(({ paths }) => path.startsWith(`${paths[0]}/`));
  if (!descriptor)
    throw new InputError({
      field: 'path',
      message: `must begin with ${listOf(services.map(({ paths }) => `${paths[0]}/`))}`,
    });
  const { service } = await loadService(descriptor.name);
  const url = baseUrl + withKnownValues(path, descriptor);
  const input = httpInput({ body: Buffer.alloc(0), contentType: '', headers: {} });
  const run = await runExchange(service, sandbox, input, { channel: 'manual', url, signal });
  const response = await keepResponse(sandbox, run, MAX_SHOWN_LENGTH);
  return {
    ...outcomeOf(run.entry),
    url,
    response,
    truncated: run.entry.response.bytes > Buffer.byteLength(response),
  };
}
