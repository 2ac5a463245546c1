import { escapeXml } from './escape.js';

// Schemas and WSDLs are changed as text, so that all else in a user's file reaches the client as it is.

/** A schema's or a WSDL's mention of another file. */
export interface Reference {
  location: string;
  namespace: string | undefined;
}

const REFERRING = 'import|include|redefine|override';
const LOCATION = /(\s(?:schemaLocation|location)\s*=\s*)(["'])(.*?)\2/s;

const tagsNamed = (names: string): RegExp =>
  new RegExp(`<!--.*?-->|<(?:[\\w.-]+:)?(${names})(?=[\\s/>])(?:[^>"']|"[^"]*"|'[^']*')*>`, 'gs');

export function attributeIn(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`, 's').exec(tag)?.[2].replaceAll('&amp;', '&').trim();
}

/** The start tags with one of these local names, outside comments. */
export const startTags = (xml: string, names: string): string[] =>
  [...xml.matchAll(tagsNamed(names))].flatMap(([tag, name]) => (name ? tag : []));

function referenceIn(tag: string): Reference | undefined {
  const location = attributeIn(tag, '(?:schemaLocation|location)');
  return location ? { location, namespace: attributeIn(tag, 'namespace') } : undefined;
}

export const referencesIn = (xml: string): Reference[] =>
  startTags(xml, REFERRING).flatMap((tag) => referenceIn(tag) ?? []);

function withLocations(xml: string, names: string, locate: (reference: Reference) => string): string {
  return xml.replace(tagsNamed(names), (tag, name?: string) => {
    const reference = name && referenceIn(tag);
    return reference
      ? tag.replace(LOCATION, (_, key: string) => `${key}"${escapeXml(locate(reference))}"`)
      : tag;
  });
}

export const withReferences = (xml: string, locate: (reference: Reference) => string): string =>
  withLocations(xml, REFERRING, locate);

/** A WSDL whose ports are all at `address`. WCF repeats a port's address in an EndpointReference. */
export const withAddress = (wsdl: string, address: string): string =>
  withLocations(wsdl, 'address', () => address).replace(
    /(<(?:[\w.-]+:)?EndpointReference[^>]*>\s*<(?:[\w.-]+:)?Address[^>]*>)[^<]*/g,
    (_, start: string) => start + escapeXml(address),
  );
