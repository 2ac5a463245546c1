import { savedResponseOf } from '../scenario/saved-response.js';
import type { SavedResponse } from '../scenario/saved-response.js';
import type { Respond } from '../scenario/scenario.js';
import { SoapFault, faultNode } from '../soap/fault.js';
import type { SoapVersion } from '../soap/namespaces.js';
import type { SavedBody } from '../soap/saved-body.js';
import { contentTypeOf, envelopeAround, writeEnvelope } from '../soap/write.js';
import type { XmlNode } from '../xml/write.js';
import type { Exchange } from './exchange.js';
import type { Conclusion, Reply, Service } from './service.js';

/** Whether a rule may fire on a request, as far as its saved response goes. */
export function suits<Request>(
  respond: Respond,
  service: Service<never, Request>,
  request: Request,
): boolean {
  const saved = savedResponseOf(respond);
  return !saved || (service.takesSaved?.(saved, request) ?? true);
}

/** A saved Body in a fresh envelope. A fault of the other SOAP version is written again, without its detail. */
export function inFreshEnvelope(
  version: SoapVersion,
  headers: readonly (XmlNode | undefined)[],
  { xml, fault }: Pick<SavedBody, 'xml' | 'fault'>,
): Reply {
  const [head, tail] = envelopeAround(version, headers);
  const body =
    fault && fault.version !== version
      ? writeEnvelope(version, headers, faultNode(new SoapFault({ ...fault, explanation: '' }), version))
      : `${head}    ${xml}\n${tail}`;
  return { status: fault ? 500 : 200, contentType: contentTypeOf(version), body };
}

function asSaved({ text, root }: SavedResponse): Reply {
  const type = root ? 'application/xml' : /^\s*[[{]/.test(text) ? 'application/json' : 'text/plain';
  return { status: 200, contentType: text ? `${type}; charset=utf-8` : undefined, body: text };
}

/** Answers with a saved response, and gives the exchange the outcome that the response tells of. */
export function replay<Request, Details, Receipt>(
  service: Service<never, Request, Details, Receipt>,
  saved: SavedResponse,
  conclusion: Conclusion<Request, Details, Receipt>,
  exchange: Exchange,
): Reply | undefined {
  const { status, headers = {}, body } = saved;
  const isErrorPage = status !== undefined && status !== 200 && !body;
  const outcome = isErrorPage ? `HTTP ${status}` : (body?.fault?.name ?? service.outcomes.success);
  exchange.conclude({ outcome, explanation: exchange.ruleExplanation });
  const isAsSaved = !service.replay || isErrorPage || !saved.root || (saved.root === 'Envelope' && !body);
  const reply = isAsSaved ? asSaved(saved) : service.replay?.(saved, conclusion, exchange);
  if (!reply) return undefined;
  return {
    ...reply,
    status: status ?? reply.status,
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
    body: status === 204 || status === 304 ? '' : reply.body,
  };
}
