import { readFileSync } from 'node:fs';
import { assetPath } from '../../input/assets.js';
import { writeMetadata } from '../../soap/wsdl.js';
import type { ServiceDescription } from '../../soap/wsdl.js';
import { MSGS_NAMESPACE, UPLOAD_ACTION } from './upload-request.js';

const service: ServiceDescription = {
  name: 'MessagingService',
  namespace: MSGS_NAMESPACE,
  portType: 'messagingServiceInputInterface',
  operation: 'uploadRequest',
  response: 'uploadResponse',
  actions: { input: UPLOAD_ACTION, output: `${MSGS_NAMESPACE}/uploadResponse` },
  faults: {},
  versions: ['1.2', '1.1'],
  needsAddressing: false,
  schemas: [
    {
      namespace: MSGS_NAMESPACE,
      text: readFileSync(assetPath('dist', 'schemas', 'messaging-service.xsd'), 'utf8'),
    },
  ],
};

export const metadata = (address: string, query: string): string | undefined =>
  writeMetadata(service, address, query);
