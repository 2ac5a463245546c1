import { rootKey } from '../../documents/validate.js';
import { assetPath } from '../../input/assets.js';
import { listOf, quote } from '../../text/suggest.js';
import type { Exchange } from '../../exchange/exchange.js';
import { MAX_INLINE_DOCUMENT } from '../../exchange/run-reading.js';
import { MAX_ENVELOPE_ELEMENTS, checkMustUnderstand, readEnvelope } from '../../soap/envelope.js';
import { ENVELOPE } from '../../soap/namespaces.js';
import { decodeXml } from '../../xml/decode.js';
import { XmlError, child } from '../../xml/element.js';
import type { XmlElement } from '../../xml/element.js';
import { parseXml } from '../../xml/parse.js';
import { validateXml } from '../../xml/schema.js';
import { ElhubFault } from './fault.js';
import { OPERATIONS, SERVICE_NAMESPACE } from './names.js';
import type { Operation } from './names.js';

/** A signed request has a few kilobytes, so none needs a worker. */
const MAX_REQUEST_BYTES = MAX_INLINE_DOCUMENT;
export const REQUEST_TOO_LARGE = `A request to Elhub may have at most ${MAX_REQUEST_BYTES / 1024} KB.`;

/** A request that fits its schema. */
export interface Request {
  operation: Operation;
  /** The element at a path below the business document. */
  find(...path: string[]): XmlElement | undefined;
  /** The same, where the schema demands it. */
  get(...path: string[]): XmlElement;
}

function bodyOf(root: XmlElement): XmlElement {
  if (root.name !== 'Envelope' || root.namespace !== ENVELOPE['1.1'])
    throw new XmlError(
      `Elhub speaks SOAP 1.1. The root must be an Envelope in ${ENVELOPE['1.1']}`,
      root.offset,
    );
  const envelope = readEnvelope(root);
  checkMustUnderstand(envelope);
  return envelope.operation;
}

/** With `mayBeBare`, the envelope may be left off, and the operation's element too. */
export async function readRequest(
  { sandbox, facts }: Exchange,
  bytes: Buffer,
  charset?: string,
  mayBeBare = false,
): Promise<Request> {
  if (bytes.length > MAX_REQUEST_BYTES) throw new ElhubFault('Size', REQUEST_TOO_LARGE);
  const xml = decodeXml(bytes, charset);
  const root = parseXml(xml, MAX_ENVELOPE_ELEMENTS);
  const isBare = mayBeBare && root.name !== 'Envelope';
  const element = isBare ? root : bodyOf(root);
  const operation = OPERATIONS.find(
    ({ request, document }) => element.name === request || (isBare && element.name === document),
  );
  if (!operation) {
    const known = listOf(OPERATIONS.map(({ request }) => request));
    throw new XmlError(`The operation is ${quote(element.name)}. It must be ${known}`, element.offset);
  }
  facts.dataFlow = operation.dataFlow;
  const isWrapped = element.name === operation.request;
  const namespace = isWrapped ? SERVICE_NAMESPACE : operation.namespace;
  if (element.namespace !== namespace)
    throw new XmlError(`${element.name} must be in the namespace ${namespace}`, element.offset);

  const official =
    sandbox.template.schemas[rootKey({ namespace: SERVICE_NAMESPACE, root: operation.request })];
  // The operation is the first element in the Body, which is the last in the Envelope.
  const path = isBare ? [] : [root.children.length - 1, 0];
  await validateXml(xml, official ?? assetPath('dist', 'schemas', 'elhub-requests.xsd'), { root, path });

  const document = isWrapped ? element.children[0] : element;
  const find: Request['find'] = (...path) =>
    path.reduce<XmlElement | undefined>((at, name) => child(at, name), document);
  return { operation, find, get: find as Request['get'] };
}
