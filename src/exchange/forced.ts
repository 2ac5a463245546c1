import { STATUS_CODES } from 'node:http';
import type { Objection } from '../documents/acknowledgement/objection.js';
import { acknowledgementRule } from '../scenario/rules.js';
import type { Respond } from '../scenario/scenario.js';
import type { Exchange } from './exchange.js';
import type { Refusal } from './refusal.js';
import type { Reply } from './service.js';

// What a scenario rule forces on an exchange, at each level: the service's answer, the acknowledgement and the transport.

/** A hanging connection is closed in the end, for a client that has no time-out of its own. */
export const MAX_HANG_MS = 10 * 60_000;

export function fireRule(exchange: Exchange, isEligible?: (respond: Respond) => boolean): void {
  const { scenario, market } = exchange.sandbox;
  const rule = scenario.rules.fire(exchange.facts, market, isEligible);
  if (!rule) return;
  exchange.respond = rule.respond;
  exchange.rule = { index: rule.index, description: rule.description };
}

/** A forced fault or result code. The code may be that of success. */
export function forcedAnswer({ respond, ruleExplanation }: Exchange): Refusal | undefined {
  const { fault, resultCode, message } = respond;
  const outcome = fault ?? resultCode;
  // Only a web service's fault has a place for the message in the answer itself.
  const explanation = message && !fault ? `${ruleExplanation} ${message}` : ruleExplanation;
  return outcome === undefined ? undefined : { outcome, explanation, wireText: message, imposedBy: 'rule' };
}

export function forcedObjection(exchange: Exchange): Objection | undefined {
  const { kind, reasonCode } = acknowledgementRule(exchange.respond);
  const text = exchange.respond.message ?? 'The message cannot be accepted.';
  return kind === 'negative' ? { reasonCode, text, advice: exchange.ruleExplanation } : undefined;
}

export const forcedStatus = ({ http }: Respond): number | undefined =>
  typeof http === 'object' ? http.status : http;

export function forcedReply({ http, message }: Respond): Reply | undefined {
  if (http === undefined) return undefined;
  const {
    status,
    headers = {},
    body = message ?? STATUS_CODES[status] ?? '',
  } = typeof http === 'number' ? { status: http } : http;
  return {
    status,
    contentType: 'text/plain; charset=utf-8',
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
    body: status === 204 || status === 304 ? '' : body,
  };
}

/** Lays what a rule does to the transport over the service's own result. */
export function forceTransportOutcome(exchange: Exchange): void {
  const { respond, result } = exchange;
  const { connection, cutOff = false } = respond;
  const status = forcedStatus(respond);
  const outcome = connection
    ? `connection ${connection}`
    : status
      ? `HTTP ${status}`
      : cutOff !== false && 'cut off';
  if (!outcome) return;
  const stored = result.acknowledgement ? ' The upload was processed first.' : '';
  const failure = result.mockFailure ? ` ${result.explanation}` : '';
  Object.assign(result, { outcome, explanation: exchange.ruleExplanation + stored + failure });
}
