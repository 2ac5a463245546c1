import type { ServiceBody } from '../body.js';
import { ELHUB_FAULT } from './index.js';
import {
  FAULT_NAMESPACE,
  OPERATIONS,
  POLL,
  RECONCILIATION,
  RECONCILIATION_NAMESPACE,
  SERVICE_NAMESPACE,
} from './names.js';
import { elhubService } from './service.js';

export const body: ServiceBody = {
  service: elhubService,
  schemaRoots: OPERATIONS.map(({ request }) => ({ namespace: SERVICE_NAMESPACE, root: request })),
  answerRoots: () => [
    { namespace: SERVICE_NAMESPACE, root: 'PollForDataResponse' },
    { namespace: RECONCILIATION_NAMESPACE, root: RECONCILIATION },
    { namespace: FAULT_NAMESPACE, root: ELHUB_FAULT },
  ],
  operation: POLL.dataFlow,
  example: async (sandbox, { flow, user }) =>
    (await import('./example.js')).elhubExample(sandbox, flow, user),
  check: async (file, sandbox) => (await import('./check.js')).checkPoll(file, sandbox),
};
