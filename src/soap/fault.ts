import { node } from '../xml/write.js';
import type { XmlNode } from '../xml/write.js';
import type { SoapVersion } from './namespaces.js';

export interface FaultParts {
  code: 'Sender' | 'Receiver' | 'MustUnderstand';
  subcode?: { namespace: string; name: string };
  /** What goes on the wire. */
  reason: string;
  detail?: XmlNode;
  action?: string;
  /** What goes beside the wire: the cause, and what to change. */
  explanation: string;
  offset?: number;
}

export class SoapFault extends Error {
  override readonly name: string;

  constructor(readonly parts: FaultParts) {
    super(parts.explanation);
    this.name = parts.subcode?.name ?? parts.code;
  }
}

const SOAP_11_CODES = { Sender: 'Client', Receiver: 'Server', MustUnderstand: 'MustUnderstand' };

export function faultNode({ parts }: SoapFault, version: SoapVersion): XmlNode {
  const { code, subcode, reason, detail } = parts;
  const subcodeAs = (name: string): XmlNode | undefined =>
    subcode && node(name, `f:${subcode.name}`, { 'xmlns:f': subcode.namespace });
  if (version === '1.1') {
    return node('s:Fault', [
      subcodeAs('faultcode') ?? node('faultcode', `s:${SOAP_11_CODES[code]}`),
      node('faultstring', reason),
      detail && node('detail', [detail]),
    ]);
  }
  return node('s:Fault', [
    node('s:Code', [node('s:Value', `s:${code}`), subcode && node('s:Subcode', [subcodeAs('s:Value')])]),
    node('s:Reason', [node('s:Text', reason, { 'xml:lang': 'en-US' })]),
    detail && node('s:Detail', [detail]),
  ]);
}
