export type SoapVersion = '1.1' | '1.2';

export const ENVELOPE: Record<SoapVersion, string> = {
  '1.1': 'http://schemas.xmlsoap.org/soap/envelope/',
  '1.2': 'http://www.w3.org/2003/05/soap-envelope',
};

export const MEDIA_TYPE: Record<SoapVersion, string> = { '1.1': 'text/xml', '1.2': 'application/soap+xml' };

export const ADDRESSING = 'http://www.w3.org/2005/08/addressing';
/** The drafts that came before it. */
export const ADDRESSING_2004 = /^http:\/\/schemas\.xmlsoap\.org\/ws\/200[34]\/\d\d\/addressing$/;

const WSS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss';
export const SECURITY = `${WSS}-wssecurity-secext-1.0.xsd`;
export const SECURITY_UTILITY = `${WSS}-wssecurity-utility-1.0.xsd`;
export const PASSWORD_TEXT = `${WSS}-username-token-profile-1.0#PasswordText`;

export const XSD = 'http://www.w3.org/2001/XMLSchema';
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
