import { formatSeconds } from '../../time/iso.js';
import { node, writeNodes } from '../../xml/write.js';
import type { XmlNode } from '../../xml/write.js';

const NAMESPACE = 'edx.entsoe.eu.StatusDocument.xsd';
/** The steps of a message that arrives. */
const HISTORY = ['ACCEPTED', 'SENT', 'SUCCESSFULLY_SENT', 'DELIVERED', 'RECEIVED'];

const value = (name: string, v: string): XmlNode => node(name, undefined, { v });

/** How a transfer ended, as EDX tells it. Only the root is in the namespace, and there is no XML declaration. */
export function writeStatusDocument(time: number, messageId: string, failure?: string): string {
  const timestamp = formatSeconds(time);
  const history = (failure === undefined ? HISTORY : ['FAILED']).map((status) => [
    value('status', status),
    value('changeTimestamp', timestamp),
    failure === undefined ? undefined : value('statusText', failure),
  ]);
  const content = [
    node('finalMessageStatus', history.at(-1)),
    node('edxReplyMetadata', [
      failure === undefined ? value('originalmessageID', messageId) : undefined,
      value('receiveTimestamp', timestamp),
    ]),
    node(
      'statusHistory',
      history.map((step) => node('messageStatus', step)),
    ),
  ];
  return writeNodes([node('edx:StatusDocument', content, { 'xmlns:edx': NAMESPACE })]);
}
