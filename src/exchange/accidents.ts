// The usual ways in which a client's library or settings spoil a good document. Each is looked for only once a
// request has failed, and is then the true cause: no request that has one of them can succeed.
import type { Place } from '../journal/entry.js';
import { SERVICES } from '../services/registry.js';
import { openingTag } from '../services/descriptor.js';
import type { FileStart } from '../services/descriptor.js';
import type { ServiceName } from '../services/registry.js';
import { rootNameIn, withoutComments } from '../xml/root-name.js';

const START_LENGTH = 16 * 1024;
const XML_START = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*(<|UN[AB])/;

interface Sent extends FileStart {
  service: ServiceName;
  kind: Place['in'];
  contentType: string;
  /** Whether it is the text of an element in an envelope. */
  isEnveloped: boolean;
}

type Accident = (sent: Sent) => string | false | undefined;

const hasTag = (markup: string, name: string): boolean => openingTag(name).test(markup);

/** The envelope's own tags, without the document that it may carry. */
const outsideCdata = (markup: string): string => markup.replace(/<!\[CDATA\[[^]*?(\]\]>|$)/g, '');

const mtom: Accident = ({ contentType, start, root, markup }) =>
  (/^multipart\/related|^application\/xop\+xml/i.test(contentType) ||
    /^--[^]{0,1000}application\/xop\+xml/i.test(start) ||
    (root === 'Envelope' &&
      hasTag(outsideCdata(markup), 'Include') &&
      markup.includes('/2004/08/xop/include'))) &&
  'The request is packed as MTOM, which the service does not take. Send the envelope as plain text: in WCF, set messageEncoding to Text, and in Java, turn MTOM off.';

const otherEncoding: Accident = ({ contentType }) => {
  if (/^application\/soap\+msbin/i.test(contentType))
    return "The request is in WCF's binary encoding. Use a text message encoding.";
  return (
    /^multipart\/form-data/i.test(contentType) &&
    'The request is a form with a file in it. Send the XML itself as the body, as curl does with --data-binary.'
  );
};

const secureConversation: Accident = ({ root, markup }) =>
  root === 'Envelope' &&
  hasTag(outsideCdata(markup), 'RequestSecurityToken') &&
  "The client asks for a secure conversation (RequestSecurityToken), as WCF's WSHttpBinding does by default. The service has none: each request carries its own UsernameToken. Set Security.Mode to TransportWithMessageCredential, and Security.Message.EstablishSecurityContext and NegotiateServiceCredential to false.";

const encryptedBody: Accident = ({ root, markup }) =>
  root === 'Envelope' &&
  /<([\w.-]+:)?Body[^<]*<([\w.-]+:)?EncryptedData[\s>]/.test(outsideCdata(markup)) &&
  'The Body is encrypted with WS-Security. The service relies on TLS alone. In WCF, set Security.Mode to TransportWithMessageCredential in place of Message.';

const cdataMarkers: Accident = ({ start, isEnveloped }) =>
  /^(<|&lt;)!\[CDATA\[/.test(start) &&
  (isEnveloped
    ? 'The document starts with the text <![CDATA[, so your SOAP library has escaped the CDATA markers that you added. Leave them out, and give the library the document as a plain string.'
    : 'The XML is wrapped in CDATA markers, which belong only inside an envelope. Remove them.');

const escaping: Accident = ({ start, isEnveloped }) => {
  if (/^&(amp;)*(lt|#0*60|#x0*3c);/i.test(start))
    return isEnveloped
      ? 'The document is escaped twice: once its envelope is read, it still starts with &lt;. Do not escape it yourself, since a SOAP library does that and CDATA needs none.'
      : 'The XML is escaped: it starts with &lt; in place of <. Send it without escaping.';
  if (/^([\w.-]+=)?%3c/i.test(start))
    return 'The XML is URL-encoded: it has %3C in place of <. Send it as it is.';
  if (/^b['"](<|\\x)/.test(start))
    return "The XML starts with b', as when Python's str() is given bytes. Use bytes.decode() instead.";
  if (/^"(<|\\u003c)/i.test(start))
    return 'The XML is in quotes, as a JSON string. Send it without encoding it as JSON.';
  return (
    start.startsWith('\xef\xbb\xbf') &&
    "The XML starts with a UTF-8 byte-order mark that was read as three letters. Read the file as UTF-8, in Python with 'utf-8-sig'."
  );
};

function packingOf(start: string): string | undefined {
  if (start.startsWith('\x1f\x8b')) return 'a gzip file';
  return start.startsWith('PK\x03\x04') ? 'a ZIP archive' : undefined;
}

const packed: Accident = ({ start, kind }) => {
  const packing = packingOf(start);
  const header =
    kind === 'request' && packing?.includes('gzip') ? ', or add the header Content-Encoding: gzip' : '';
  return packing && `This is ${packing}. Send the XML unpacked${header}.`;
};

const base64: Accident = ({ start }) => {
  const digits = start.slice(0, 400);
  if (!/^[A-Za-z\d+/\s]{8,}=*\s*$/.test(digits)) return undefined;
  const decoded = Buffer.from(digits, 'base64').toString('latin1');
  const what = XML_START.test(decoded) ? 'XML' : packingOf(decoded);
  return what && `This is ${what} in base64. Send the XML itself, as a string and not as bytes.`;
};

/** The object identifier of PKCS #7, with which an S/MIME body starts. */
const PKCS7 = '\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07';

const encrypted: Accident = ({ start }) => {
  if (start.startsWith('-----BEGIN PGP')) return 'This is signed or encrypted with PGP. Send the plain XML.';
  return (
    (start.slice(0, 20).includes(PKCS7) || /^-----BEGIN (PKCS7|CMS)/.test(start)) &&
    'This is signed or encrypted with S/MIME. Send the plain XML.'
  );
};

const fileName: Accident = ({ start }) =>
  /^[^<>\n]{1,260}\.xml\s*$/i.test(start) &&
  "This is the name of a file. Send the file's content. With curl, put @ before the name.";

const olderEss: Accident = ({ root }) =>
  root === 'ScheduleMessage' &&
  'A ScheduleMessage is version 2 or 3 of the ENTSO-E Scheduling System (ESS), and eSett takes ESS 4.1. Its root is ScheduleDocument, in the namespace urn:entsoe.eu:wgedi:ess:scheduledocument:4:1 and with no DOCTYPE. Its header has DocumentIdentification, DocumentVersion, DocumentType and CreationDateTime. "esett-mock example BITI" prints one.';

const otherService: Accident = (sent) => {
  const { service, root, kind } = sent;
  const markup = outsideCdata(sent.markup);
  const file = { ...sent, markup };
  const operation =
    root === 'Envelope' ? rootNameIn(/<([\w.-]+:)?Body[\s>]([^]*)/.exec(markup)?.[2] ?? '') : root;
  const meant =
    SERVICES.find((it) => it.recognises(file) || it.recognises({ ...file, root: operation })) ??
    SERVICES.find((it) => it.documents?.test(operation));
  if (!meant) return undefined;
  const own = SERVICES.find(({ name }) => name === service);
  if (meant !== own)
    return `This ${operation} is meant for another service (${meant.title}). Post it to ${meant.paths[0]}.`;
  if (kind === 'document' && root === 'Envelope')
    return 'This is a whole SOAP envelope where the document alone belongs. Send only what its Content holds.';
  return (
    kind === 'request' &&
    own.documents?.test(operation) &&
    `${operation} is a document, which this service takes only as text inside a SOAP envelope's uploadRequest. "esett-mock example BITI" prints such an envelope.`
  );
};

const ACCIDENTS = [
  mtom,
  otherEncoding,
  cdataMarkers,
  escaping,
  base64,
  packed,
  encrypted,
  fileName,
  secureConversation,
  encryptedBody,
  olderEss,
  otherService,
];

/** What has happened to a text that a service could not take, if it is one of the usual accidents. */
export function findAccident(text: string, context: Omit<Sent, keyof FileStart>): string | undefined {
  const start = text.slice(0, START_LENGTH).trimStart();
  const markup = withoutComments(start);
  const sent = { ...context, start, markup, root: start.startsWith('<') ? rootNameIn(markup) : '' };
  for (const accident of ACCIDENTS) {
    const explanation = accident(sent);
    if (explanation) return explanation;
  }
  return undefined;
}
