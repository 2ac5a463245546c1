import type { Comparer, Comparison, SavedMessage } from '../../../comparison/comparer.js';
import { closest } from '../../../comparison/differences.js';
import type { Model } from '../../../comparison/differences.js';
import { dryRunRecorded } from '../../../comparison/dry-run-recorded.js';
import { Shape } from '../../../comparison/shape.js';
import { contentOf, httpDifferences, treeOf, treeOfReply } from '../../../comparison/soap.js';
import { showName } from '../../../comparison/values.js';
import { ACCEPTED, compareVerdicts, gatewayAnswer } from '../../../comparison/verdict.js';
import { isEdifact } from '../../../documents/edifact/detect.js';
import type { Refusal } from '../../../exchange/refusal.js';
import type { Reply } from '../../../exchange/service.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { readEnvelope, soapVersionOf } from '../../../soap/envelope.js';
import type { Envelope } from '../../../soap/envelope.js';
import { SoapFault } from '../../../soap/fault.js';
import { faultVersionOf, readSavedBody } from '../../../soap/saved-body.js';
import { contentTypeOf, timestampHeader, writeEnvelope } from '../../../soap/write.js';
import { XmlError, children } from '../../../xml/element.js';
import type { XmlElement } from '../../../xml/element.js';
import { parseXml } from '../../../xml/parse.js';
import { rootNameIn, withoutComments } from '../../../xml/root-name.js';
import { node } from '../../../xml/write.js';
import { openingTag } from '../../descriptor.js';
import { REASONS } from '../checks/rejection.js';
import { ACKNOWLEDGEMENT_ROOT, RESULT_CODES } from '../index.js';
import { reply } from '../reply.js';
import { messagingService } from '../service.js';
import { MSGS_NAMESPACE, UPLOAD_ACTION } from '../upload-request.js';
import { documentModels } from './documents.js';
import { compareEdifact } from './edifact.js';

const [RECEIVED] = RESULT_CODES;
const FAULTS = ['FailedAuthentication', 'TechnicalIssue', 'InvalidXml', 'MustUnderstand'];
const DUE_TO_ACCOUNT = ['USER_IS_NOT_SENDER', 'NOT_UNIQUE_MESSAGE', 'FailedAuthentication', 'TechnicalIssue'];

/** The mock's answer follows the request's headers. Without a recorded request, it could be that to any of these. */
function requestsFor({ request }: SavedMessage, root: XmlElement): (Envelope | undefined)[] {
  try {
    if (request?.text !== undefined) return [readEnvelope(parseXml(request.text))];
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return [undefined];
  }
  const version = soapVersionOf(root) ?? faultVersionOf(root) ?? '1.2';
  const addressing = [node('a:Action', UPLOAD_ACTION), node('a:MessageID', 'id')];
  return [[], addressing.slice(0, 1), addressing].flatMap((headers) =>
    [undefined, timestampHeader()].flatMap((timestamp) =>
      [undefined, { xmlns: '' }].map((attributes) => {
        const upload = node('uploadRequest', [node('Content', '', attributes)], { xmlns: MSGS_NAMESPACE });
        return readEnvelope(parseXml(writeEnvelope(version, [...headers, timestamp], upload)));
      }),
    ),
  );
}

function refusalOf(outcome: string): Refusal | undefined {
  const error =
    outcome === 'MustUnderstand'
      ? new SoapFault({ code: outcome, reason: 'text', explanation: '' })
      : undefined;
  return outcome === RECEIVED ? undefined : { outcome, explanation: '', error };
}

/** `outcome` is eSett's: a result code, or the name of a fault. */
function compareAnswer(message: SavedMessage, root: XmlElement, outcome: string): Comparison {
  const isFault = contentOf(root)?.name === 'Fault';
  const all: readonly string[] = isFault ? FAULTS : RESULT_CODES;
  const contentType = message.request?.headers['content-type'] ?? contentTypeOf(soapVersionOf(root) ?? '1.2');
  const models = requestsFor(message, root).map((envelope): Model & { reply: Reply } => {
    const replies = (all.includes(outcome) ? [outcome] : all).flatMap((each) =>
      [undefined, { acknowledgementId: 'id' }].map((receipt) =>
        reply({ request: { id: 'id' }, refusal: refusalOf(each), receipt }, { envelope, contentType }),
      ),
    );
    const trees = replies
      .map(treeOfReply)
      .map((it) => (root.name === 'Envelope' ? it : (contentOf(it) as XmlElement)));
    const rowOf: Model['rowOf'] = (_, place) => (place.endsWith('result_code') ? 'msgs-flows' : 'msgs-wsdl');
    return { kind: '', shape: Shape.of(trees), reply: replies[0], rowOf };
  });
  const { model, differences } = closest(models, root);
  differences.push(...httpDifferences(message, model.reply, isFault ? 'msgs-wsdl' : 'msgs-refusal-status'));
  return { kind: `${isFault ? 'fault' : 'upload result'} ${showName(outcome)}`, differences };
}

function compareDocument(root: XmlElement, sandbox: Sandbox): Comparison {
  const { positive, negative, confirmations } = documentModels(sandbox);
  const isAccepted = children(root, 'Reason').some(({ children: [code] }) => {
    const { attributes, text } = (code as XmlElement | undefined) ?? { attributes: { v: '' }, text: '' };
    return (attributes.v ?? text).trim() === REASONS.accepted;
  });
  const models = !ACKNOWLEDGEMENT_ROOT.test(root.name) ? confirmations : isAccepted ? positive : negative;
  const { model, differences } = closest(models, root);
  return { kind: model.kind, differences };
}

/** The element's name is assumed, so its text tells it too. */
function resultCodeIn(element: XmlElement | undefined): string | undefined {
  const text = element?.text.trim() ?? '';
  const isResult = element?.name === 'result_code' || RESULT_CODES.some((code) => code === text);
  return isResult ? text : element?.children.map(resultCodeIn).find(Boolean);
}

const isWrapped = (root: string): boolean => /^(Envelope|Fault|upload\w*Response)$/.test(root);

async function compare(message: SavedMessage, sandbox: Sandbox): Promise<Comparison> {
  const { text, status, request } = message;
  if (isEdifact(text)) return compareEdifact(text, sandbox);
  const isSoap = isWrapped(rootNameIn(withoutComments(text.slice(0, 4096))));
  if (!isSoap && status === undefined) return compareDocument(parseXml(text), sandbox);
  const gateway = isSoap ? undefined : gatewayAnswer(status);
  if (gateway) return gateway;

  const root = isSoap ? treeOf(text) : undefined;
  const fault =
    root && contentOf(root)?.name === 'Fault' ? readSavedBody(text, parseXml(text)).fault : undefined;
  const outcome = root ? (fault?.name ?? resultCodeIn(contentOf(root)) ?? '') : `HTTP ${status}`;
  const { kind, differences } = root
    ? compareAnswer(message, root, outcome)
    : { kind: outcome, differences: [] };
  if (request?.text === undefined) return { kind, differences };

  // The stand-in acts for no party, and that is the first check that needs a market.
  const { entry } = await dryRunRecorded(messagingService, sandbox, request);
  const judged = compareVerdicts({
    real: outcome === RECEIVED ? ACCEPTED : outcome,
    mock: entry.outcome === 'USER_IS_NOT_SENDER' ? ACCEPTED : entry.outcome,
    isBeyondUs: DUE_TO_ACCOUNT.includes(outcome),
    entry,
    rows: ['msgs-flows', 'msgs-check-order'],
  });
  return { kind, verdict: judged.verdict, differences: [...differences, ...judged.differences] };
}

export const comparer: Comparer = {
  recognises(text) {
    const start = withoutComments(text.slice(0, 16_384));
    const root = rootNameIn(start);
    if (isEdifact(text)) return true;
    if (isWrapped(root)) return openingTag('Fault').test(start) || /upload|result_code/i.test(start);
    return ACKNOWLEDGEMENT_ROOT.test(root) || root.startsWith('Confirmation');
  },
  compare,
};
