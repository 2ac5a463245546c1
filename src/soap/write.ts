import { formatMilliseconds } from '../time/iso.js';
import { node, writeNodes } from '../xml/write.js';
import type { XmlNode } from '../xml/write.js';
import { ADDRESSING, ENVELOPE, MEDIA_TYPE, PASSWORD_TEXT, SECURITY, SECURITY_UTILITY } from './namespaces.js';
import type { SoapVersion } from './namespaces.js';
import type { Credentials } from './security.js';

type Headers = readonly (XmlNode | undefined)[];

const TIMESTAMP_LIFE_MS = 5 * 60_000;
const MUST_UNDERSTAND = { 's:mustUnderstand': '1' };
const OF_SECURITY = { ...MUST_UNDERSTAND, 'xmlns:o': SECURITY };

export const contentTypeOf = (version: SoapVersion): string => `${MEDIA_TYPE[version]}; charset=utf-8`;

/** The text before and after the Body's content. The prefixes s, a and u are in scope. */
export function envelopeAround(version: SoapVersion, headers: Headers): [head: string, tail: string] {
  const header = headers.some(Boolean) ? writeNodes([node('s:Header', headers)], 1) : '';
  const namespaces = `xmlns:s="${ENVELOPE[version]}" xmlns:a="${ADDRESSING}" xmlns:u="${SECURITY_UTILITY}"`;
  return [`<s:Envelope ${namespaces}>\n${header}  <s:Body>\n`, '  </s:Body>\n</s:Envelope>\n'];
}

export function writeEnvelope(version: SoapVersion, headers: Headers, body: XmlNode): string {
  const [head, tail] = envelopeAround(version, headers);
  return head + writeNodes([body], 2) + tail;
}

export function replyAddressing(action: string, relatesTo: string | undefined): Headers {
  return [node('a:Action', action, MUST_UNDERSTAND), relatesTo ? node('a:RelatesTo', relatesTo) : undefined];
}

/** Always the real time, because clients check it against their own clock. */
export function timestampHeader(): XmlNode {
  const now = Date.now();
  const times = [
    node('u:Created', formatMilliseconds(now)),
    node('u:Expires', formatMilliseconds(now + TIMESTAMP_LIFE_MS)),
  ];
  return node('o:Security', [node('u:Timestamp', times, { 'u:Id': '_0' })], OF_SECURITY);
}

export function usernameTokenHeader({ username, password }: Credentials): XmlNode {
  const token = [node('wsse:Username', username), node('wsse:Password', password, { Type: PASSWORD_TEXT })];
  return node('wsse:Security', [node('wsse:UsernameToken', token)], { 'xmlns:wsse': SECURITY });
}

const OTHER_PREFIXES: Record<string, string> = { s: 'soapenv', a: 'wsa', u: 'wsu', o: 'wsse' };

/** The same envelope text with other prefixes. Only tags change: text has no raw angle brackets. */
export function withOtherPrefixes(text: string): string {
  return text.replace(/<[^>]+>/g, (tag) =>
    tag.replace(/(?<=<\/?| |xmlns:)[sauo](?=[:=])/g, (prefix) => OTHER_PREFIXES[prefix]),
  );
}
