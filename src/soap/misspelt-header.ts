import { nearest, quote } from '../text/suggest.js';
import type { XmlElement } from '../xml/element.js';

export interface HeaderSlip {
  explanation: string;
  at: XmlElement;
}

/** The one of `blocks` that was meant to be a certain header, but has another spelling or namespace. */
export function misspeltHeader(
  blocks: readonly XmlElement[] = [],
  name: string,
  namespace: string,
): HeaderSlip | undefined {
  const at = blocks.find((it) => it.name === name) ?? blocks.find((it) => nearest(it.name, [name]));
  if (!at || (at.name === name && at.namespace === namespace)) return undefined;
  if (at.name === name) {
    const given = at.namespace ? `the namespace ${quote(at.namespace)}` : 'no namespace';
    return { explanation: `The ${name} header is in ${given}. It must be in ${namespace}.`, at };
  }
  const home = at.namespace === namespace ? '' : `, in ${namespace}`;
  return { explanation: `There is a header ${at.name}. Did you mean ${name}${home}?`, at };
}
