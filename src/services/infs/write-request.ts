import { ESETT, ISR } from '../../codes/codes.js';
import type { Code } from '../../codes/codes.js';
import type { ExampleSender } from '../../exchange/example-senders.js';
import type { Example } from '../../exchange/service.js';
import { usernameTokenHeader, writeEnvelope } from '../../soap/write.js';
import { formatSeconds } from '../../time/iso.js';
import { node } from '../../xml/write.js';
import { writeXml } from '../../xml/write-document.js';
import type { XmlNode } from '../../xml/write.js';
import { COMPONENTS, GET_DATA, INFS_NAMESPACE, STATUS_REQUEST } from './names.js';

export type Components = [name: string, value: string | Code][];

function leaf(name: string, value: string | Code): XmlNode {
  const attributes =
    typeof value === 'string' ? { v: value } : { v: value.code, codingScheme: value.codingScheme };
  return node(`urn:${name}`, undefined, attributes);
}

/** A GetData request as a client would send it: in its envelope, and alone. */
export function writeRequest(
  { party, role, credentials }: ExampleSender,
  components: Components,
  { id, now, address }: { id: string; now: number; address: string },
): Pick<Example, 'envelope' | 'document'> {
  const content = [
    leaf('DocumentIdentification', id),
    leaf('DocumentType', STATUS_REQUEST),
    leaf('SenderIdentification', party),
    leaf('SenderRole', role),
    leaf('ReceiverIdentification', ESETT),
    leaf('ReceiverRole', ISR),
    leaf('CreationDateTime', formatSeconds(now)),
    ...components.map(([name, value]) =>
      node('urn:RequestComponent', [
        leaf('RequestedAttribute', name),
        leaf('RequestedAttributeValue', value),
      ]),
    ),
  ];
  const request = node('inf:request', content, { DtdVersion: '1', DtdRelease: '0' });
  const body = node('inf:GetData', [request], { 'xmlns:inf': INFS_NAMESPACE, 'xmlns:urn': COMPONENTS });
  const headers = [usernameTokenHeader(credentials), node('a:Action', GET_DATA), node('a:To', address)];
  return {
    envelope: writeEnvelope('1.2', headers, body),
    get document() {
      return writeXml(body);
    },
  };
}
