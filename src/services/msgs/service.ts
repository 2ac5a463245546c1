import type { Exchange } from '../../exchange/exchange.js';
import { guestLogin } from '../../exchange/guest.js';
import { refuseWithStatus } from '../../exchange/refusal.js';
import type { HttpRequest, HttpService } from '../../exchange/service.js';
import { charsetOf } from '../../input/decode.js';
import { logIn } from '../../market/logins.js';
import type { Login } from '../../market/logins.js';
import { checkMustUnderstand, readEnvelope } from '../../soap/envelope.js';
import type { Envelope } from '../../soap/envelope.js';
import { SoapFault } from '../../soap/fault.js';
import { MEDIA_TYPE } from '../../soap/namespaces.js';
import { readCredentials, securityFault } from '../../soap/security.js';
import { quote } from '../../text/suggest.js';
import { XmlError, child } from '../../xml/element.js';
import type { XmlElement } from '../../xml/element.js';
import { MAX_DOCUMENT_BYTES, TOO_LARGE, intake } from './intake.js';
import { parseEnvelope } from './reading/jobs.js';
import type { Receipt, Reception } from './reception.js';
import { replay, reply, versionAnnouncedBy } from './reply.js';

/** Escaping makes a document about half as long again. */
const MAX_REQUEST_BYTES = 1.6 * MAX_DOCUMENT_BYTES;

function authenticate({ sandbox, facts }: Exchange, envelope: Envelope): Login {
  let login: Login | string;
  try {
    const credentials = readCredentials(envelope);
    facts.user = credentials.username;
    login = guestLogin(sandbox, credentials.username) ?? logIn(sandbox.market, credentials, 'webservice');
  } catch (error) {
    if (!(error instanceof SoapFault)) throw error;
    login = error.message;
  }
  if (typeof login === 'string')
    throw securityFault('FailedAuthentication', login, child(envelope.header, 'Security')?.offset);
  return login;
}

/** The real WSDL's names are not known, so the document is whatever text the operation holds. */
function documentIn(operation: XmlElement): string {
  const textsIn = (element: XmlElement): string[] =>
    [element.text.trim(), ...element.children.flatMap(textsIn)].filter(Boolean);
  if (operation.name !== 'uploadRequest')
    throw new XmlError(`The operation is ${quote(operation.name)}. Use uploadRequest`, operation.offset);
  const texts = textsIn(operation);
  if (
    texts.length > 1 ||
    (texts.length === 0 && operation.children.some(({ children }) => children.length > 0))
  ) {
    throw new XmlError(
      'uploadRequest must hold the document as one text: wrap it in CDATA, or escape it',
      operation.offset,
    );
  }
  return (texts.at(0) ?? '').replace(/^\uFEFF/, '');
}

async function read({ body, contentType, release }: HttpRequest, exchange: Exchange): Promise<Reception> {
  exchange.startReading('request', body, charsetOf(contentType));
  const announced = versionAnnouncedBy(contentType);
  if (!announced) {
    refuseWithStatus(
      415,
      `The Content-Type is ${quote(contentType)}. Use ${MEDIA_TYPE['1.2']} for SOAP 1.2, or ${MEDIA_TYPE['1.1']} for SOAP 1.1.`,
    );
  }
  const envelope = readEnvelope(await parseEnvelope(exchange, body, charsetOf(contentType)));
  exchange.envelope = envelope;
  const { version, operation } = envelope;
  if (version !== announced)
    exchange.addFinding(
      'content-type',
      `The envelope is SOAP ${version}, so its Content-Type should be ${MEDIA_TYPE[version]}.`,
    );
  checkMustUnderstand(envelope);
  const login = authenticate(exchange, envelope);
  const content = documentIn(operation);
  if (Buffer.byteLength(content) > MAX_DOCUMENT_BYTES) refuseWithStatus(413, TOO_LARGE);
  // From here on, places count in the document.
  release?.();
  return intake.read({ content, login }, exchange);
}

/** The web service: the intake, behind SOAP. */
export const messagingService: HttpService<Reception, unknown, Receipt> = {
  ...intake,
  read,
  reply,
  takesSaved: undefined,
  replay,
  maxBytes: MAX_REQUEST_BYTES,
  tooLarge: TOO_LARGE,
  metadata: async (address, query) => (await import('./wsdl.js')).metadata(address, query),
};
