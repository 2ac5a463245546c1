import type { ServiceBody } from '../body.js';
import { describeFlows } from './describe-flows.js';
import { describeRoutes } from './describe.js';
import { openDataService } from './service.js';

export const body: ServiceBody = {
  service: openDataService,
  routes: describeRoutes(),
  describeFlows,
  schemaRoots: [],
  example: async (sandbox, request) => (await import('./example.js')).openDataExample(sandbox, request),
  comparer: async () => (await import('./compare.js')).comparer,
  check: async (file, sandbox) => (await import('./check.js')).checkRequestLine(file, sandbox),
};
