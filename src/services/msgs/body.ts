import type { ServiceBody } from '../body.js';
import { INBOUND_FORMATS } from './reading/inspect.js';
import { messagingService } from './service.js';

export const body: ServiceBody = {
  service: messagingService,
  schemaRoots: INBOUND_FORMATS,
  example: async (sandbox, { flow, user }) =>
    (await import('./example.js')).inboundExample(sandbox, flow, user),
  check: async (file, sandbox) => (await import('./check.js')).checkUpload(file, sandbox),
};
