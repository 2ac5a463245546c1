import { mediaTypeOf } from '../exchange/service.js';
import type { Reply } from '../exchange/service.js';
import { excerptOf } from '../soap/saved-body.js';
import { child } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import type { Difference, SavedMessage } from './comparer.js';
import type { FidelityRow } from './rows.js';
import { CODE_NAMESPACE, showName } from './values.js';

/** What an envelope's Body holds, or else the root. */
export const contentOf = (root: XmlElement): XmlElement | undefined =>
  root.name === 'Envelope' ? child(root, 'Body')?.children.at(0) : root;

/** The tree of a message, in which a fault's codes have namespaces in place of prefixes. */
export function treeOf(text: string): XmlElement {
  const root = parseXml(text);
  const fault = contentOf(root);
  if (fault?.name !== 'Fault') return root;
  const { namespaces } = excerptOf(text, root !== fault);
  const resolve = (element: XmlElement): void => {
    const code = element.text.trim();
    const namespace = namespaces.get(code);
    if (namespace !== undefined && /^(Value|faultcode)$/.test(element.name)) {
      element.text = code.slice(code.indexOf(':') + 1);
      element.attributes = { ...element.attributes, [CODE_NAMESPACE]: namespace };
    }
    element.children.forEach(resolve);
  };
  resolve(fault);
  return root;
}

export const treeOfReply = ({ body }: Reply): XmlElement =>
  treeOf(typeof body === 'string' ? body : [...body].join(''));

/** How a recorded answer's status and media type differ from those of the mock's answer of that kind. */
export function httpDifferences(
  { status, contentType }: SavedMessage,
  reply: Pick<Reply, 'status' | 'contentType'>,
  row: FidelityRow,
): Difference[] {
  if (status === undefined) return [];
  const found: Difference[] = [];
  const [theirs, ours] = [contentType, reply.contentType].map((type) => showName(mediaTypeOf(type ?? '')));
  if (status !== reply.status)
    found.push({ place: 'HTTP status', message: `eSett has ${status}. The mock has ${reply.status}.`, row });
  if (theirs !== ours)
    found.push({ place: 'Content-Type', message: `eSett has ${theirs}. The mock has ${ours}.`, row });
  return found;
}
