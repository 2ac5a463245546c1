import type { ServiceBody } from '../body.js';
import { describeFlows } from './describe-flows.js';
import type { InfsFlow } from './flow.js';
import { FLOWS, flowNamed } from './flows/index.js';
import { INFS_FAULTS } from './index.js';
import { INFS_NAMESPACE } from './names.js';
import { informationService } from './service.js';

export const body: ServiceBody = {
  service: informationService,
  describeFlows,
  schemaRoots: [],
  answerRoots: () => [
    ...FLOWS.map(({ format }) => format),
    ...['GetDataResponse', ...INFS_FAULTS].map((root) => ({ namespace: INFS_NAMESPACE, root })),
  ],
  operation: 'GetData',
  example: async (sandbox, { flow, url, user }) =>
    (await import('./example.js')).infsExample(sandbox, flowNamed(flow) as InfsFlow, url, user),
  comparer: async () => (await import('./compare/comparer.js')).comparer,
  check: async (file, sandbox) => (await import('./check.js')).checkGetData(file, sandbox),
};
