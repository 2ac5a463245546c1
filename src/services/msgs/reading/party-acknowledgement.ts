import { acknowledgementDocument } from '../../../documents/acknowledgement/format.js';
import type { XmlElement } from '../../../xml/element.js';
import { rootNameIn, withoutComments } from '../../../xml/root-name.js';
import { ACKNOWLEDGEMENT_ROOT } from '../index.js';

export const ACK = 'ACK';

/** The namespace that the pattern of ENTSO-E's other documents suggests, and that clients therefore use too. */
const SHORT_NAMESPACE = 'urn:entsoe.eu:wgedi:acknowledgementdocument:6:0';

/** An acknowledgement in the short namespace is the same document, and one schema serves both. */
export function inUsualNamespace(xml: string, { name, namespace }: XmlElement): string | undefined {
  return name === acknowledgementDocument.root && namespace === SHORT_NAMESPACE
    ? xml.replaceAll(SHORT_NAMESPACE, acknowledgementDocument.namespace)
    : undefined;
}

/** Goes by the first tag alone, since even an acknowledgement that cannot be read must not be answered. */
export function looksLikeAcknowledgement(xml: string): boolean {
  const root = rootNameIn(withoutComments(xml.slice(0, 4096)));
  return ACKNOWLEDGEMENT_ROOT.test(root);
}
