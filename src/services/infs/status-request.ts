import { nearest, quote } from '../../text/suggest.js';
import { describeBadCode } from '../../codes/check-character.js';
import { ESETT, ISR, describeCode } from '../../codes/codes.js';
import type { Code } from '../../codes/codes.js';
import { hasCode } from '../../market/market.js';
import type { Exchange } from '../../exchange/exchange.js';
import { ATTRIBUTES } from './index.js';
import type { AttributeName } from './index.js';
import { XmlError, child } from '../../xml/element.js';
import type { XmlElement } from '../../xml/element.js';
import { COMPONENTS, INFS_NAMESPACE, STATUS_REQUEST } from './names.js';

export const MAX_COMPONENTS = 2000;
const MAX_ID_LENGTH = 35;

/** An element's `v`, which is trimmed, and where it stands. */
export interface Given extends Code {
  offset: number;
}

export interface Component extends Given {
  /** As it was written. */
  label: string;
  /** Absent if no flow has such an attribute. */
  name?: AttributeName;
}

/** An ENTSO-E Status Request Document. */
export interface StatusRequest {
  element: XmlElement;
  id: string;
  sender: Given;
  role: Given;
  components: Component[];
}

export const HEADER = [
  'DocumentIdentification',
  'DocumentType',
  'SenderIdentification',
  'SenderRole',
  'ReceiverIdentification',
  'ReceiverRole',
  'CreationDateTime',
  'RequestComponent',
];

export const COMPONENT = ['RequestedAttribute', 'RequestedAttributeValue'];

const fold = (name: string): string => name.replace(/\s/g, '').toLowerCase();
const NAMES = new Map(ATTRIBUTES.flatMap((name) => [name, fold(name)].map((key) => [key, name] as const)));

function given(parent: XmlElement, name: string): Given {
  const element = child(parent, name);
  const { v = '', codingScheme = '' } = element?.attributes ?? {};
  return { code: v.trim(), codingScheme: codingScheme.trim(), offset: (element ?? parent).offset };
}

function demand(element: XmlElement, name: string, namespace: string): void {
  if (element.name === name && element.namespace === namespace) return;
  const found = `${element.name} in ${element.namespace ? `the namespace ${element.namespace}` : 'no namespace'}`;
  throw new XmlError(`Expected ${name} in the namespace ${namespace}, and found ${found}`, element.offset);
}

export function readStatusRequest(operation: XmlElement): StatusRequest {
  demand(operation, 'GetData', INFS_NAMESPACE);
  if (operation.children.length !== 1)
    throw new XmlError('GetData must hold one element, request', operation.offset);
  const [element] = operation.children;
  demand(element, 'request', INFS_NAMESPACE);
  const components: Component[] = [];
  for (const part of element.children) {
    demand(part, part.name, COMPONENTS);
    if (part.name !== 'RequestComponent') continue;
    for (const leaf of part.children) demand(leaf, leaf.name, COMPONENTS);
    const label = given(part, 'RequestedAttribute').code;
    const { code, codingScheme, offset } = given(part, 'RequestedAttributeValue');
    components.push({ label, name: NAMES.get(label) ?? NAMES.get(fold(label)), code, codingScheme, offset });
    if (components.length > MAX_COMPONENTS)
      throw new XmlError(`There are more than ${MAX_COMPONENTS} RequestComponents`, part.offset);
  }
  const id = child(element, 'DocumentIdentification')?.attributes.v ?? '';
  return {
    element,
    id,
    sender: given(element, 'SenderIdentification'),
    role: given(element, 'SenderRole'),
    components,
  };
}

function reviewElements(parent: XmlElement, order: readonly string[], exchange: Exchange): void {
  const seen: boolean[] = [];
  let place = 0;
  for (const element of parent.children) {
    const { name, offset } = element;
    const index = order.indexOf(name);
    if (index < 0) {
      const meant = nearest(name, order);
      exchange.addFinding(
        'unknown-element',
        `A ${parent.name} has no ${name}. It was ignored. ${meant ? `Did you mean ${meant}?` : 'Remove it.'}`,
        offset,
      );
      continue;
    }
    if (name === 'RequestComponent') reviewElements(element, COMPONENT, exchange);
    if (name !== 'RequestComponent' && seen[index]) {
      const remedy = order === COMPONENT ? 'Give each value a RequestComponent of its own.' : 'Remove it.';
      exchange.addFinding(
        'repeated-element',
        `A ${parent.name} has one ${name}, so this one was ignored. ${remedy}`,
        offset,
      );
    } else if (index < place) {
      exchange.addFinding(
        'element-order',
        `${name} is out of order. The order is ${order.join(', ')}.`,
        offset,
      );
    }
    seen[index] = true;
    place = Math.max(place, index);
  }
}

/** Notes what is odd in the header, where the guides' own examples are odd too. */
export function reviewHeader({ element, id }: StatusRequest, exchange: Exchange): void {
  const [type, receiver, role, created] = [
    'DocumentType',
    'ReceiverIdentification',
    'ReceiverRole',
    'CreationDateTime',
  ].map((name) => given(element, name));
  if (!id.trim() || id.length > MAX_ID_LENGTH) {
    const message = `DocumentIdentification should have 1 to ${MAX_ID_LENGTH} characters, and has ${id.trim().length}. A UUID fits only without its hyphens.`;
    exchange.addFinding('document-identification', message, given(element, 'DocumentIdentification').offset);
  }
  if (type.code !== STATUS_REQUEST)
    exchange.addFinding(
      'document-type',
      `DocumentType is ${quote(type.code)}. Use ${STATUS_REQUEST}.`,
      type.offset,
    );
  if (!hasCode(ESETT, receiver)) {
    exchange.addFinding(
      'receiver',
      `The receiver is ${describeCode(receiver)}.${describeBadCode(receiver)} Use ${describeCode(ESETT)}.`,
      receiver.offset,
    );
  }
  if (role.code !== ISR)
    exchange.addFinding('receiver', `ReceiverRole is ${quote(role.code)}. Use ${ISR}.`, role.offset);
  if (
    !/^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]00:00)$/.test(created.code) ||
    Number.isNaN(Date.parse(created.code))
  ) {
    exchange.addFinding(
      'creation-time',
      `CreationDateTime is ${quote(created.code)}. Give it in UTC, as in 2025-02-17T09:00:00Z.`,
      created.offset,
    );
  }
  reviewElements(element, HEADER, exchange);
}
