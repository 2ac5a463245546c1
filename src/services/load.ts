import type { ServiceBody } from './body.js';
import type { ServiceName } from './registry.js';

/** Apart from the registry, which the lower layers read. A service that is missing here does not compile. */
const BODIES: Record<ServiceName, () => Promise<{ body: ServiceBody }>> = {
  infs: () => import('./infs/body.js'),
  msgs: () => import('./msgs/body.js'),
  opendata: () => import('./opendata/body.js'),
  transparency: () => import('./transparency/body.js'),
  elhub: () => import('./elhub/body.js'),
};

const loaded = new Map<ServiceName, Promise<ServiceBody>>();

/** A service's code loads on first use. It is kept here, since even a repeated `import()` is slow. */
export function loadService(name: ServiceName): Promise<ServiceBody> {
  let body = loaded.get(name);
  if (!body) loaded.set(name, (body = BODIES[name]().then((module) => module.body)));
  return body;
}
