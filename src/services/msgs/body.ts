import { acknowledgementDocument } from '../../documents/acknowledgement/format.js';
import { confirmationReport } from '../../documents/confirmation/format.js';
import { exchangeConfirmation } from '../../documents/ebix/format.js';
import { energyAccountReport } from '../../documents/energy-account/format.js';
import type { ServiceBody } from '../body.js';
import { INBOUND } from './flows/index.js';
import { INBOUND_FORMATS } from './reading/inspect.js';
import { messagingService } from './service.js';
import { MSGS_NAMESPACE } from './upload-request.js';

export const body: ServiceBody = {
  service: messagingService,
  describeFlows: () =>
    INBOUND.map(({ code, roles }) => ({ code, roles: [...roles], resolutions: [], attributes: [] })),
  schemaRoots: INBOUND_FORMATS,
  answerRoots: () => [
    acknowledgementDocument,
    confirmationReport,
    exchangeConfirmation,
    energyAccountReport,
    { namespace: MSGS_NAMESPACE, root: 'uploadResponse' },
  ],
  operation: 'uploadRequest',
  example: async (sandbox, { flow, user }) =>
    (await import('./example.js')).inboundExample(sandbox, flow, user),
  comparer: async () => (await import('./compare/comparer.js')).comparer,
  check: async (file, sandbox) => (await import('./check.js')).checkUpload(file, sandbox),
};
