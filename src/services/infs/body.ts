import type { ServiceBody } from '../body.js';
import type { InfsFlow } from './flow.js';
import { flowNamed } from './flows/index.js';
import { informationService } from './service.js';

export const body: ServiceBody = {
  service: informationService,
  schemaRoots: [],
  example: async (sandbox, { flow, url, user }) =>
    (await import('./example.js')).infsExample(sandbox, flowNamed(flow) as InfsFlow, url, user),
  comparer: async () => (await import('./compare/comparer.js')).comparer,
  check: async (file, sandbox) => (await import('./check.js')).checkGetData(file, sandbox),
};
