import { child } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';
import type { Envelope } from './envelope.js';
import { SoapFault } from './fault.js';
import { PASSWORD_TEXT, SECURITY, SECURITY_UTILITY } from './namespaces.js';

export interface Credentials {
  username: string;
  password: string;
}

const REASONS = {
  InvalidSecurity: 'An error occurred when verifying security for the message.',
  FailedAuthentication: 'The security token could not be authenticated or authorized.',
};

export function securityFault(name: keyof typeof REASONS, explanation: string, line?: number): SoapFault {
  const subcode = { namespace: SECURITY, name };
  return new SoapFault({ code: 'Sender', subcode, reason: REASONS[name], explanation, line });
}

function refuse(explanation: string, at: XmlElement | undefined): never {
  throw securityFault('InvalidSecurity', explanation, at?.line);
}

/** Reads the UsernameToken. A Timestamp is held against the real time, as that is what the client used. */
export function readCredentials({ header }: Envelope): Credentials {
  const security = child(header, 'Security', SECURITY);
  if (!security) refuse(`Add a Security header in ${SECURITY}, with a UsernameToken.`, header);

  const expires = child(child(security, 'Timestamp', SECURITY_UTILITY), 'Expires');
  if (expires && !(Date.parse(expires.text.trim()) > Date.now())) {
    refuse(
      "The Timestamp has expired or cannot be read. Make one for each request, from the real time and not the mock's clock.",
      expires,
    );
  }

  const token = child(security, 'UsernameToken', SECURITY);
  const username = child(token, 'Username', SECURITY);
  const password = child(token, 'Password', SECURITY);
  if (!username || !password)
    refuse('The Security header needs a UsernameToken with a Username and a Password.', security);
  if ((password.attributes.Type ?? PASSWORD_TEXT) !== PASSWORD_TEXT) {
    refuse(`Send the password as plain text, not as a digest. Its Type must be ${PASSWORD_TEXT}.`, password);
  }
  return { username: username.text, password: password.text };
}
