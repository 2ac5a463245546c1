import type { ServiceBody } from '../body.js';
import { OPERATIONS, SERVICE_NAMESPACE } from './names.js';
import { elhubService } from './service.js';

export const body: ServiceBody = {
  service: elhubService,
  schemaRoots: OPERATIONS.map(({ request }) => ({ namespace: SERVICE_NAMESPACE, root: request })),
  example: async (sandbox, { flow, user }) =>
    (await import('./example.js')).elhubExample(sandbox, flow, user),
  check: async (file, sandbox) => (await import('./check.js')).checkPoll(file, sandbox),
};
