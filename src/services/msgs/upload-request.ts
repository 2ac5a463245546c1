import type { SoapVersion } from '../../soap/namespaces.js';
import type { Credentials } from '../../soap/security.js';
import { envelopeAround, usernameTokenHeader } from '../../soap/write.js';
import { cdata } from '../../xml/escape.js';

/** Assumed: eSett gives its WSDL only to registered parties. */
export const MSGS_NAMESPACE = 'http://www.basse.eu/messaging-service-1.0';
export const UPLOAD_ACTION = `${MSGS_NAMESPACE}/uploadRequest`;

/** An upload, as a party sends one to eSett and eSett to a party. */
export function writeUploadRequest(version: SoapVersion, credentials: Credentials, document: string): string {
  const [head, tail] = envelopeAround(version, [usernameTokenHeader(credentials)]);
  return `${head}    <uploadRequest xmlns="${MSGS_NAMESPACE}">\n      <Content>${cdata(document)}</Content>\n    </uploadRequest>\n${tail}`;
}
