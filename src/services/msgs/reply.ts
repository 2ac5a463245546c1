import type { Exchange } from '../../exchange/exchange.js';
import type { Refusal } from '../../exchange/refusal.js';
import { inFreshEnvelope } from '../../exchange/replay.js';
import { mediaTypeOf } from '../../exchange/service.js';
import type { Conclusion, Reply } from '../../exchange/service.js';
import type { SavedResponse } from '../../scenario/saved-response.js';
import { addressingHeader } from '../../soap/addressing.js';
import type { Envelope } from '../../soap/envelope.js';
import { SoapFault, faultNode } from '../../soap/fault.js';
import type { FaultParts } from '../../soap/fault.js';
import { ADDRESSING, MEDIA_TYPE, SECURITY } from '../../soap/namespaces.js';
import type { SoapVersion } from '../../soap/namespaces.js';
import type { SavedBody } from '../../soap/saved-body.js';
import { securityFault } from '../../soap/security.js';
import { contentTypeOf, replyAddressing, timestampHeader, writeEnvelope } from '../../soap/write.js';
import { child } from '../../xml/element.js';
import type { XmlElement } from '../../xml/element.js';
import { node } from '../../xml/write.js';
import type { XmlNode } from '../../xml/write.js';
import { isResultCode } from './intake.js';
import type { Receipt, Reception } from './reception.js';
import { isAcknowledgement, replayAcknowledgement } from './saved-acknowledgement.js';
import { MSGS_NAMESPACE } from './upload-request.js';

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
function headersFor(
  request: Envelope | undefined,
  isFault: boolean,
  savedAction?: string,
): (XmlNode | undefined)[] {
  const action = isFault ? `${ADDRESSING}/soap/fault` : `${request?.operation.namespace}/uploadResponse`;
  return [
    ...(request && addressingHeader(request, 'Action')
      ? replyAddressing(savedAction ?? action, addressingHeader(request, 'MessageID'))
      : []),
    !isFault && child(child(request?.header, 'Security', SECURITY), 'Timestamp')
      ? timestampHeader()
      : undefined,
  ];
}

function replyWith(
  status: number,
  version: SoapVersion,
  request: Envelope | undefined,
  body: XmlNode,
): Reply {
  const headers = headersFor(request, status !== 200);
  return { status, contentType: contentTypeOf(version), body: writeEnvelope(version, headers, body) };
}

export const versionAnnouncedBy = (contentType = ''): SoapVersion | undefined =>
  (['1.1', '1.2'] as const).find((version) => MEDIA_TYPE[version] === mediaTypeOf(contentType));

export function reply(
  { request, refusal, receipt }: Conclusion<Pick<Reception, 'id'>, unknown, Receipt>,
  { envelope, contentType }: Pick<Exchange, 'envelope' | 'contentType'>,
): Reply {
  const version = envelope?.version ?? versionAnnouncedBy(contentType) ?? '1.2';
  const outcome = refusal?.outcome ?? 'MESSAGE_RECEIVED';
  if (!request || !envelope || !isResultCode(outcome))
    return replyWith(500, version, envelope, faultNode(faultOf(refusal as Refusal), version));
  const response = responseNode(envelope.operation, outcome, request.id, receipt?.acknowledgementId);
  return replyWith(200, version, envelope, response);
}

/** A saved acknowledgement goes to the mailbox, after the usual answer. Anything else is the answer. */
export function replay(
  saved: SavedResponse,
  conclusion: Conclusion<Reception, unknown, Receipt>,
  exchange: Exchange,
): Reply {
  const { envelope, result } = exchange;
  if (isAcknowledgement(saved)) {
    replayAcknowledgement(saved, conclusion, exchange);
    return reply({ request: conclusion.request }, exchange);
  }
  const body: SavedBody = saved.body ?? { xml: saved.text.replace(/^<\?xml[^>]*>/, ''), name: saved.root };
  result.outcome = /result_?code[^<>]*>\s*([A-Z_]{1,60})\s*</i.exec(body.xml)?.[1] ?? result.outcome;
  return inFreshEnvelope(
    envelope?.version ?? '1.2',
    headersFor(envelope, body.fault !== undefined, body.action),
    body,
  );
}
