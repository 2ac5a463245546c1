import { SaxesParser } from 'saxes';
import { XmlError, child } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';
import { writeAttributes } from '../xml/write.js';
import { addressingHeader } from './addressing.js';
import { readEnvelope } from './envelope.js';
import type { FaultParts } from './fault.js';
import { ENVELOPE } from './namespaces.js';
import type { SoapVersion } from './namespaces.js';

/** What the Body of a saved response holds. */
export interface SavedBody {
  /** The local name of its element. */
  name: string;
  /** That element as it was written, with the namespaces that it had from the envelope. */
  xml: string;
  action?: string;
  fault?: Pick<FaultParts, 'code' | 'subcode' | 'reason'> & { version: SoapVersion; name: string };
}

interface Excerpt {
  xml: string;
  /** The namespace of each fault code, by its text. The tree of `parseXml` has no prefixes to tell it by. */
  namespaces: Map<string, string>;
}

/** The Body's element in a well-formed envelope, or else the root. */
export function excerptOf(text: string, isEnvelope: boolean): Excerpt {
  const parser = new SaxesParser({ xmlns: true });
  const open: { local: string; ns: Record<string, string> }[] = [];
  const excerpt: Excerpt = { xml: '', namespaces: new Map() };
  const isAtContent = (): boolean =>
    isEnvelope ? open.length === 2 && open[1].local === 'Body' : open.length === 0;
  let [head, rest] = ['', 0];
  parser.on('opentag', (tag) => {
    if (isAtContent()) {
      const inherited = open
        .flatMap(({ ns }) => Object.entries(ns))
        .filter(([prefix]) => !(prefix in tag.ns))
        .map(([prefix, uri]): [string, string] => [prefix ? `xmlns:${prefix}` : 'xmlns', uri]);
      head = `<${tag.name}${writeAttributes(Object.fromEntries(inherited))}`;
      rest = text.lastIndexOf('<', parser.position - 1) + 1 + tag.name.length;
    }
    open.push(tag);
  });
  parser.on('text', (content) => {
    if (!/^(Value|faultcode)$/.test(open.at(-1)?.local ?? '')) return;
    const code = content.trim();
    const prefix = code.slice(0, Math.max(0, code.indexOf(':')));
    excerpt.namespaces.set(code, open.findLast(({ ns }) => prefix in ns)?.ns[prefix] ?? '');
  });
  parser.on('closetag', () => {
    open.pop();
    if (isAtContent()) excerpt.xml = head + text.slice(rest, parser.position);
  });
  parser.write(text).close();
  return excerpt;
}

const CODES: Record<string, FaultParts['code'] | undefined> = {
  Receiver: 'Receiver',
  Server: 'Receiver',
  MustUnderstand: 'MustUnderstand',
};

export const faultVersionOf = ({ name, namespace }: XmlElement): SoapVersion | undefined =>
  name === 'Fault' ? (['1.1', '1.2'] as const).find((it) => ENVELOPE[it] === namespace) : undefined;

function faultIn(element: XmlElement, { namespaces }: Excerpt): SavedBody['fault'] {
  const version = faultVersionOf(element);
  if (!version) return undefined;
  const outer = child(element, 'Code');
  const codes = [child(outer, 'Value'), child(child(outer, 'Subcode'), 'Value'), child(element, 'faultcode')]
    .flatMap((it) => it?.text.trim() ?? [])
    .map((code) => ({ name: code.slice(code.indexOf(':') + 1), namespace: namespaces.get(code) ?? '' }));
  if (codes.length === 0) throw new XmlError('The Fault has no code', element.offset);
  const subcode = codes.find(({ namespace }) => namespace !== element.namespace);
  const reason = (child(child(element, 'Reason'), 'Text') ?? child(element, 'faultstring'))?.text ?? '';
  // WCF names a fault of the application in its detail alone, unless the service gives it a subcode.
  const detail = (child(element, 'Detail') ?? child(element, 'detail'))?.children.at(0);
  const name = (subcode ?? detail ?? codes[0]).name;
  return { version, name, code: CODES[codes[0].name] ?? 'Sender', subcode, reason };
}

/** Reads an envelope, or an element that was saved without one. `root` is the tree of `text`. */
export function readSavedBody(text: string, root: XmlElement): SavedBody {
  const envelope = root.name === 'Envelope' ? readEnvelope(root) : undefined;
  const element = envelope?.operation ?? root;
  const excerpt = excerptOf(text, envelope !== undefined);
  return {
    name: element.name,
    xml: excerpt.xml,
    action: envelope && addressingHeader(envelope, 'Action'),
    fault: faultIn(element, excerpt),
  };
}
