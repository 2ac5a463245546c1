import { charsetOf } from '../../input/decode.js';
import { quote } from '../../text/suggest.js';
import { logIn } from '../../market/logins.js';
import type { Login } from '../../market/logins.js';
import type { Exchange } from '../../exchange/exchange.js';
import { refuseWithStatus } from '../../exchange/refusal.js';
import type { Refusal } from '../../exchange/refusal.js';
import { mediaTypeOf } from '../../exchange/service.js';
import type { Conclusion, HttpRequest, HttpService, Reply } from '../../exchange/service.js';
import { addressingHeader } from '../../soap/addressing.js';
import { checkMustUnderstand, readEnvelope } from '../../soap/envelope.js';
import type { Envelope } from '../../soap/envelope.js';
import { SoapFault, faultNode } from '../../soap/fault.js';
import type { FaultParts } from '../../soap/fault.js';
import { ADDRESSING, MEDIA_TYPE, SECURITY } from '../../soap/namespaces.js';
import type { SoapVersion } from '../../soap/namespaces.js';
import { readCredentials, securityFault } from '../../soap/security.js';
import { contentTypeOf, replyAddressing, timestampHeader, writeEnvelope } from '../../soap/write.js';
import { XmlError, child } from '../../xml/element.js';
import type { XmlElement } from '../../xml/element.js';
import { node } from '../../xml/write.js';
import type { XmlNode } from '../../xml/write.js';
import { MAX_DOCUMENT_BYTES, TOO_LARGE, intake, isResultCode } from './intake.js';
import type { Receipt, Reception } from './reception.js';
import { parseEnvelope } from './reading/jobs.js';
import { MSGS_NAMESPACE } from './upload-request.js';

/** Escaping makes a document about half as long again. */
const MAX_REQUEST_BYTES = 1.6 * MAX_DOCUMENT_BYTES;

const REASONS: Partial<Record<string, string>> = {
  InvalidXml: 'The request could not be parsed.',
  TechnicalIssue: 'The message could not be processed. Please contact support.',
};

function faultOf({ outcome, explanation, wireText, error }: Refusal): SoapFault {
  if (error instanceof SoapFault) return error;
  const parts: FaultParts =
    outcome === 'FailedAuthentication'
      ? securityFault(outcome, explanation).parts
      : {
          code: outcome === 'TechnicalIssue' ? 'Receiver' : 'Sender',
          subcode: { namespace: MSGS_NAMESPACE, name: outcome },
          reason: REASONS[outcome] ?? '',
          explanation,
        };
  return new SoapFault({ ...parts, reason: wireText ?? parts.reason });
}

function authenticate({ sandbox, facts }: Exchange, envelope: Envelope): Login {
  let login: Login | string;
  try {
    const credentials = readCredentials(envelope);
    facts.user = credentials.username;
    login = logIn(sandbox.market, credentials, 'webservice');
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

function responseNode(
  { namespace, children }: XmlElement,
  resultCode: string,
  messageId: string,
  acknowledgementId: string | undefined,
): XmlNode {
  // The children are qualified if the request's were.
  const attributes = namespace && children.at(0)?.namespace === '' ? { xmlns: '' } : undefined;
  const refusal = resultCode === 'MESSAGE_RECEIVED' ? undefined : acknowledgementId;
  const parts = Object.entries({
    result_code: resultCode,
    message_id: messageId,
    acknowledgement_id: refusal,
  });
  return node(
    'uploadResponse',
    parts.map(([name, text]) => (text ? node(name, text, attributes) : undefined)),
    { xmlns: namespace },
  );
}

/** A reply has the headers that the request had: a client without WS-Security support would balk at others. */
function replyWith(
  status: number,
  version: SoapVersion,
  request: Envelope | undefined,
  body: XmlNode,
): Reply {
  const action =
    status === 200 ? `${request?.operation.namespace}/uploadResponse` : `${ADDRESSING}/soap/fault`;
  const headers = [
    ...(request && addressingHeader(request, 'Action')
      ? replyAddressing(action, addressingHeader(request, 'MessageID'))
      : []),
    status === 200 && child(child(request?.header, 'Security', SECURITY), 'Timestamp')
      ? timestampHeader()
      : undefined,
  ];
  return { status, contentType: contentTypeOf(version), body: writeEnvelope(version, headers, body) };
}

const versionAnnouncedBy = (contentType = ''): SoapVersion | undefined =>
  (['1.1', '1.2'] as const).find((version) => MEDIA_TYPE[version] === mediaTypeOf(contentType));

async function read({ body, contentType }: HttpRequest, exchange: Exchange): Promise<Reception> {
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
  return intake.read({ content, login }, exchange);
}

function reply(
  { request, refusal, receipt }: Conclusion<Reception, unknown, Receipt>,
  { envelope, contentType }: Exchange,
): Reply {
  const version = envelope?.version ?? versionAnnouncedBy(contentType) ?? '1.2';
  const outcome = refusal?.outcome ?? 'MESSAGE_RECEIVED';
  if (!request || !envelope || !isResultCode(outcome))
    return replyWith(500, version, envelope, faultNode(faultOf(refusal as Refusal), version));
  const response = responseNode(envelope.operation, outcome, request.id, receipt?.acknowledgementId);
  return replyWith(200, version, envelope, response);
}

/** The web service: the intake, behind SOAP. */
export const messagingService: HttpService<Reception, unknown, Receipt> = {
  ...intake,
  read,
  reply,
  maxBytes: MAX_REQUEST_BYTES,
  tooLarge: TOO_LARGE,
  metadata: async (address, query) => (await import('./wsdl.js')).metadata(address, query),
};
