import { readFileSync } from 'node:fs';
import { assetPath } from '../../input/assets.js';
import { INFS_FAULTS } from './index.js';
import { writeMetadata } from '../../soap/wsdl.js';
import type { ServiceDescription } from '../../soap/wsdl.js';
import { faultAction } from './faults.js';
import { COMPONENTS, GET_DATA, INFS_NAMESPACE } from './names.js';

const schema = (name: string): string => readFileSync(assetPath('dist', 'schemas', name), 'utf8');

const service: ServiceDescription = {
  name: 'InformationService',
  namespace: INFS_NAMESPACE,
  portType: 'IInformationService',
  operation: 'GetData',
  response: 'GetDataResponse',
  actions: { input: GET_DATA, output: `${GET_DATA}Response` },
  faults: Object.fromEntries(INFS_FAULTS.map((name) => [name, faultAction(name)])),
  versions: ['1.2'],
  needsAddressing: true,
  schemas: [
    { namespace: INFS_NAMESPACE, text: schema('information-service.xsd') },
    { namespace: COMPONENTS, text: schema('status-request.xsd') },
  ],
};

export const metadata = (address: string, query: string): string | undefined =>
  writeMetadata(service, address, query);
