import type { Heading } from '../../documents/model.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Conclusion } from '../../exchange/service.js';
import { savedResponseOf } from '../../scenario/saved-response.js';
import type { SavedResponse } from '../../scenario/saved-response.js';
import type { Respond } from '../../scenario/scenario.js';
import { escapeXml } from '../../xml/escape.js';
import { withoutComments } from '../../xml/root-name.js';
import { REASONS } from './checks/rejection.js';
import { ACKNOWLEDGEMENT_ROOT } from './index.js';
import type { Answer } from './outbound/acknowledgement.js';
import type { Receipt, Reception } from './reception.js';

export const isAcknowledgement = (saved: SavedResponse | undefined): boolean =>
  ACKNOWLEDGEMENT_ROOT.test(saved?.root ?? '');

const ACCEPTED = new RegExp(
  `ReasonCode\\s+v\\s*=\\s*["']${REASONS.accepted}|[<:]code>\\s*${REASONS.accepted}`,
);

const verdictOf = ({ text }: SavedResponse): 'accepted' | 'rejected' =>
  ACCEPTED.test(withoutComments(text)) ? 'accepted' : 'rejected';

/** The acknowledgement that a rule replays, made to name the upload, as a client finds it by that. */
export function savedAcknowledgement(respond: Respond, { id, version }: Heading): Answer['saved'] {
  const saved = savedResponseOf(respond);
  if (!saved || !isAcknowledgement(saved)) return undefined;
  const references = [
    [/(ReceivingDocumentIdentification\s+v\s*=\s*)("[^"]*"|'[^']*')/, id, '"'],
    [/(ReceivingDocumentVersion\s+v\s*=\s*)("[^"]*"|'[^']*')/, version, '"'],
    [/(received_MarketDocument\.mRID>)[^<]*/, id, ''],
  ] as const;
  const content = references.reduce(
    (text, [pattern, value, mark]) =>
      value
        ? text.replace(pattern, (_, before: string) => before + mark + escapeXml(value.text) + mark)
        : text,
    saved.text,
  );
  return { content, acknowledgement: verdictOf(saved) };
}

/** Keeps the upload on record, unless it was processed already, which posts the saved acknowledgement. */
export function replayAcknowledgement(
  saved: SavedResponse,
  { request, receipt }: Conclusion<Reception, unknown, Receipt>,
  { result, ruleExplanation }: Exchange,
): void {
  result.acknowledgement = verdictOf(saved);
  if (receipt || !request) return;
  request.store({
    rejection: result.acknowledgement === 'accepted' ? undefined : { explanation: ruleExplanation },
  });
  result.messageId = request.id;
}
