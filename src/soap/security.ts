import { nearest } from '../text/suggest.js';
import { child } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';
import type { Envelope } from './envelope.js';
import { SoapFault } from './fault.js';
import { misspeltHeader } from './misspelt-header.js';
import { PASSWORD_TEXT, SECURITY } from './namespaces.js';
import { timestampFlaw } from './timestamp.js';

export interface Credentials {
  username: string;
  password: string;
}

const REASONS = {
  InvalidSecurity: 'An error occurred when verifying security for the message.',
  FailedAuthentication: 'The security token could not be authenticated or authorized.',
};

export function securityFault(name: keyof typeof REASONS, explanation: string, offset?: number): SoapFault {
  const subcode = { namespace: SECURITY, name };
  return new SoapFault({ code: 'Sender', subcode, reason: REASONS[name], explanation, offset });
}

function refuse(explanation: string, at: XmlElement | undefined): never {
  throw securityFault('InvalidSecurity', explanation, at?.offset);
}

/** Reads the UsernameToken. A Timestamp is held against the real time, as that is what the client used. */
export function readCredentials({ header, otherHeaders }: Envelope): Credentials {
  const security = child(header, 'Security', SECURITY);
  if (!security) {
    const other = otherHeaders.find(({ name, namespace }) => name === 'Security' && namespace === SECURITY);
    if (other)
      refuse('The Security header is addressed to another SOAP node. Remove its role or actor.', other);
    const slip = misspeltHeader(header?.children, 'Security', SECURITY);
    if (slip) refuse(slip.explanation, slip.at);
    refuse(`Add a Security header in ${SECURITY}, with a UsernameToken.`, header);
  }

  const flaw = timestampFlaw(security, Date.now());
  if (flaw) refuse(flaw.explanation, flaw.at);

  const token = child(security, 'UsernameToken', SECURITY);
  const username = child(token, 'Username', SECURITY);
  const password = child(token, 'Password', SECURITY);
  if (!username || !password) {
    const needs = 'The Security header needs a UsernameToken with a Username and a Password.';
    const missing = !token ? 'UsernameToken' : username ? 'Password' : 'Username';
    const slip = (token ?? security).children.find(({ name }) => nearest(name, [missing]));
    if (!slip) refuse(needs, security);
    refuse(
      `${needs} ${slip.name === missing ? `Its ${missing} must be in the namespace ${SECURITY}.` : `It has a ${slip.name}. Did you mean ${missing}?`}`,
      slip,
    );
  }
  if ((password.attributes.Type ?? PASSWORD_TEXT) !== PASSWORD_TEXT) {
    refuse(`Send the password as plain text, not as a digest. Its Type must be ${PASSWORD_TEXT}.`, password);
  }
  return { username: username.text, password: password.text };
}
