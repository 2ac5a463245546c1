import type { ReadDocument } from '../../../documents/model.js';
import { listOf, quote } from '../../../text/suggest.js';
import { describeBadCode } from '../../../codes/check-character.js';
import { DATA_PROVIDER, ESETT, NEMO, SELECTING_SERVICE, describeCode } from '../../../codes/codes.js';
import type { Party } from '../../../market/entities.js';
import type { Login } from '../../../market/logins.js';
import { hasAlternativeCode, hasCode } from '../../../market/market.js';
import type { Market } from '../../../market/market.js';
import { hasRole } from '../../../market/responsibility.js';
import type { Exchange } from '../../../exchange/exchange.js';
import { explainGuest } from '../../../exchange/guest.js';
import type { Refusal } from '../../../exchange/refusal.js';
import type { InboundFlow } from '../flow.js';
import { earlierVerdict } from '../store.js';
import { codeOf } from './values.js';

/** Who a message is from. Without a login, as by mail, that is whoever the document names. */
export interface Parties {
  /** The sender, if the login may write for it. */
  author?: Party;
  /** Who gets the acknowledgement: never a party that the login only claimed to be. */
  answerTo?: Party;
}

export function partiesOf(
  market: Market,
  flow: InboundFlow | undefined,
  document: ReadDocument | undefined,
  login: Login | undefined,
): Parties {
  const sender = document?.heading.sender && codeOf(document.heading.sender);
  const named = sender && market.partyByAnyCode(sender);
  if (!login) return { author: named, answerTo: named };
  const { parties } = login;
  const own =
    sender &&
    (parties.find((it) => hasCode(it, sender)) ??
      parties.find((it) => (it.actsFor ?? it) === named && hasAlternativeCode(named, sender)));
  const forwarder =
    flow?.viaSelectingService && named && hasRole(named, NEMO)
      ? parties.find((it) => hasRole(it, DATA_PROVIDER))
      : undefined;
  const author = login.externalInterface === 'read-write' ? (own ?? (forwarder && named)) : undefined;
  return { author, answerTo: own ?? forwarder ?? parties.at(0) };
}

/** A datahub writes under its DSO's code, so the two share their document ids. */
export const idOwnerOf = (party: Party): string => (party.actsFor ?? party).id;

export const versionOf = ({ heading }: ReadDocument): number => Number(heading.version?.text ?? 1);

function checkReceiver(
  exchange: Exchange,
  flow: Pick<InboundFlow, 'viaSelectingService'>,
  { heading: { receiver } }: ReadDocument,
): Refusal | undefined {
  const receivers = flow.viaSelectingService ? [ESETT, SELECTING_SERVICE] : [ESETT];
  const advice = `Use ${listOf(receivers.map(describeCode))}.`;
  if (!receiver) {
    if (!flow.viaSelectingService)
      return { outcome: 'DIRECTION_UNRESOLVED', explanation: `The document names no receiver. ${advice}` };
    exchange.addFinding('receiver', `The document names no receiver. ${advice}`);
    return undefined;
  }
  const given = codeOf(receiver);
  if (receivers.some((it) => hasCode(it, given))) return undefined;
  // The guidelines' own examples write eSett's code with a small x.
  if (receivers.some((it) => hasCode(it, { ...given, code: given.code.toUpperCase() }))) {
    exchange.addFinding('receiver', `The receiver's code has small letters. ${advice}`, receiver.offset);
    return undefined;
  }
  return {
    outcome: 'DIRECTION_UNRESOLVED',
    explanation: `The receiver is ${describeCode(given)}.${describeBadCode(given)} ${advice}`,
    where: receiver.offset,
  };
}

function notSender({ heading: { sender } }: ReadDocument, login: Login | undefined): Refusal {
  const named = sender ? describeCode(codeOf(sender)) : 'missing';
  let explanation = `The sender is ${named}, which is neither the code nor the alternative code of a party. Code and coding scheme must both match.`;
  if (login?.isGuest) {
    explanation = explainGuest(login);
  } else if (login && login.externalInterface !== 'read-write') {
    explanation = `The user ${quote(login.username)} lacks the External Interface right to write. Set externalInterface: read-write.`;
  } else if (login) {
    const codes = login.parties.flatMap((it) => [
      it,
      ...(it.alternativeCode
        ? [{ code: it.alternativeCode, codingScheme: it.alternativeCodingScheme ?? '' }]
        : []),
    ]);
    explanation = `The sender is ${named}, and the user ${quote(login.username)} may write for ${listOf(codes.map(describeCode)) || 'no party'}. Code and coding scheme must both match.`;
  }
  return { outcome: 'USER_IS_NOT_SENDER', explanation, where: sender?.offset };
}

/** The checks that end in a result code, for a document that fits its schema. */
export function admit(
  exchange: Exchange,
  flow: Pick<InboundFlow, 'viaSelectingService'>,
  document: ReadDocument,
  author: Party | undefined,
  login: Login | undefined,
): Refusal | undefined {
  const misdirected = checkReceiver(exchange, flow, document);
  if (misdirected) return misdirected;
  if (!author) return notSender(document, login);
  const { id } = document.heading;
  const earlier = earlierVerdict(
    exchange.sandbox.database,
    idOwnerOf(author),
    id?.text ?? '',
    versionOf(document),
  );
  if (!earlier) return undefined;
  const remedy = document.heading.version ? 'use a new id or a higher version' : 'use a new id';
  const advice =
    earlier === 'rejected'
      ? 'It was rejected, and a rejected message uses its id up too. To correct it'
      : 'If this is a retry, the first upload arrived. To send new data';
  const explanation = `Version ${versionOf(document)} of ${quote(id?.text ?? '')} was received already. ${advice}, ${remedy}.`;
  return { outcome: 'NOT_UNIQUE_MESSAGE', explanation, where: id?.offset };
}
