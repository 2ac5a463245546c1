import { nearest } from '../text/suggest.js';
import { XmlError, child } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';
import { SoapFault } from './fault.js';
import { misspeltHeader } from './misspelt-header.js';
import { ADDRESSING, ADDRESSING_2004, ENVELOPE, SECURITY } from './namespaces.js';
import type { SoapVersion } from './namespaces.js';

/** An envelope carries its document as text, so it has few elements of its own. */
export const MAX_ENVELOPE_ELEMENTS = 20_000;

const PARTS = ['Header', 'Body'];

export interface Envelope {
  version: SoapVersion;
  /** The Header, with the blocks that are addressed to the service alone. */
  header: XmlElement | undefined;
  /** The blocks that are addressed to another node, or to none. The service must not act on them. */
  otherHeaders: XmlElement[];
  /** The first element in the Body. */
  operation: XmlElement;
}

/** The attribute that addresses a header block, and the values of it that mean the service. So does its absence. */
const OWN_ROLES: Record<SoapVersion, { attribute: string; values: string[] }> = {
  '1.1': {
    attribute: `{${ENVELOPE['1.1']}}actor`,
    values: ['', 'http://schemas.xmlsoap.org/soap/actor/next'],
  },
  '1.2': {
    attribute: `{${ENVELOPE['1.2']}}role`,
    values: ['', `${ENVELOPE['1.2']}/role/next`, `${ENVELOPE['1.2']}/role/ultimateReceiver`],
  },
};

function isForService({ attributes }: XmlElement, version: SoapVersion): boolean {
  const { attribute, values } = OWN_ROLES[version];
  return values.includes(attributes[attribute]?.trim() ?? '');
}

export function soapVersionOf(root: XmlElement): SoapVersion | undefined {
  if (root.name !== 'Envelope') return undefined;
  return (['1.1', '1.2'] as const).find((version) => ENVELOPE[version] === root.namespace);
}

export function readEnvelope(root: XmlElement): Envelope {
  const version = soapVersionOf(root);
  if (!version) {
    throw new XmlError(
      `The root is {${root.namespace}}${root.name}. It must be a SOAP Envelope, in ${ENVELOPE['1.2']}`,
      root.offset,
    );
  }
  const header = root.children[0] === child(root, 'Header', root.namespace) ? root.children.at(0) : undefined;
  const [body, stray] = root.children.slice(header ? 1 : 0) as (XmlElement | undefined)[];
  if (body?.name !== 'Body' || body.namespace !== root.namespace || stray) {
    const message = 'The Envelope must hold a Header, then a Body, and nothing else';
    const slip = root.children.find(({ name }) => !PARTS.includes(name) && nearest(name, PARTS));
    if (!slip) throw new XmlError(message, (stray ?? body ?? root).offset);
    const explanation = `Envelope has no element ${slip.name}. Did you mean ${nearest(slip.name, PARTS)}?`;
    throw new XmlError(message, slip.offset, explanation);
  }
  if (body.children.length !== 1) throw new XmlError('The Body must hold exactly one operation', body.offset);
  const blocks = header?.children ?? [];
  return {
    version,
    header: header && { ...header, children: blocks.filter((block) => isForService(block, version)) },
    otherHeaders: blocks.filter((block) => !isForService(block, version)),
    operation: body.children[0],
  };
}

/** Undefined for a namespace that is not that of an early WS-Addressing. */
export const explainOldAddressing = (namespace: string): string | undefined =>
  ADDRESSING_2004.test(namespace)
    ? `The headers are WS-Addressing 2004 (${namespace}), and the service knows only WS-Addressing 1.0. Use the namespace ${ADDRESSING}. In WCF, that is the MessageVersion Soap12WSAddressing10.`
    : undefined;

export function checkMustUnderstand({ version, header }: Envelope): void {
  for (const block of header?.children ?? []) {
    const { name, namespace, attributes, offset } = block;
    if (namespace === ADDRESSING || (namespace === SECURITY && name === 'Security')) continue;
    const flag = attributes[`{${ENVELOPE[version]}}mustUnderstand`]?.trim();
    if (flag !== '1' && flag !== 'true') continue;
    throw new SoapFault({
      code: 'MustUnderstand',
      reason: `The header '${name}' from the namespace '${namespace}' was not understood.`,
      explanation:
        explainOldAddressing(namespace) ??
        misspeltHeader([block], 'Security', SECURITY)?.explanation ??
        `The header {${namespace}}${name} has mustUnderstand, and the service does not know it. Remove the header.`,
      offset,
    });
  }
}
