import { SoapFault } from '../../soap/fault.js';
import { nearest } from '../../text/suggest.js';
import { child } from '../../xml/element.js';
import type { XmlElement } from '../../xml/element.js';
import { COMPONENT, HEADER } from './status-request.js';

/** Without any other part, a request still gets its answer. */
const NEEDED = ['SenderIdentification', 'SenderRole', 'RequestComponent'];

interface Misspelling {
  explanation: string;
  offset: number;
}

function inAttributes({ name, attributes, text, offset }: XmlElement): Misspelling | undefined {
  const absent = ['v', 'codingScheme'].filter((it) => attributes[it] === undefined);
  for (const given of Object.keys(attributes).filter((it) => it !== 'v' && it !== 'codingScheme')) {
    const meant = /^value$/i.test(given) ? absent.find((it) => it === 'v') : nearest(given, absent);
    if (meant) return { explanation: `${name} has no attribute ${given}. Did you mean ${meant}?`, offset };
  }
  if (!absent.includes('v') || !text.trim()) return undefined;
  return { explanation: `${name} has its value as text. Put it in the attribute v.`, offset };
}

/** The first slip that hides a part of a request. The service passes over it, and then misses that part. */
function findMisspelling(parent: XmlElement, known: readonly string[]): Misspelling | undefined {
  for (const element of parent.children) {
    const { name, offset } = element;
    if (known.includes(name)) {
      const found = name === 'RequestComponent' ? findMisspelling(element, COMPONENT) : inAttributes(element);
      if (found) return found;
      continue;
    }
    const meant = nearest(name, [...known, ...HEADER]);
    if (meant && known.includes(meant) && (meant === 'RequestComponent' || !child(parent, meant)))
      return { explanation: `${parent.name} has no element ${name}. Did you mean ${meant}?`, offset };
  }
  return undefined;
}

/** The same fault on the wire. Beside it, a slip in the request comes first, if the fault is about what that slip hides. */
export function blameMisspelling(fault: SoapFault, request: XmlElement): SoapFault {
  const slip = findMisspelling(request, NEEDED);
  if (!slip) return fault;
  const { explanation, offset = request.offset } = fault.parts;
  const holder = request.children.findLast((it) => it.offset <= slip.offset);
  if (![request.offset, holder?.offset, slip.offset].includes(offset)) return fault;
  return new SoapFault({
    ...fault.parts,
    explanation: `${slip.explanation} ${explanation}`,
    offset: slip.offset,
  });
}
