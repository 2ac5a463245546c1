import { find } from '../../../documents/edifact/interchange.js';
import type { EdifactMessage, Interchange } from '../../../documents/edifact/interchange.js';
import { valueOf } from '../../../documents/edifact/syntax.js';
import type { Place } from '../../../documents/edifact/syntax.js';
import { ESETT_EDIEL_ID } from '../../../documents/edifact/write.js';
import { quote } from '../../../text/suggest.js';
import type { Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import type { Exchange } from '../../../exchange/exchange.js';
import type { ResultCode } from '../index.js';
import { idOwnerOf } from '../checks/admission.js';
import { earlierVerdict } from '../store.js';
import { documentIdOf, documentNameOf, flowOf, isAnswer, typeOf } from './flows.js';
import { interchangeIdOf, isSwedish, partyByEdielId } from './parties.js';

export interface EdifactRefusal {
  resultCode: ResultCode;
  /** Goes into the APERAK. */
  message: string;
  /** Concerns the mock, and so goes beside the wire alone. */
  advice?: string;
  place?: Place;
  /** CONTRL rejects it, and no APERAK follows. */
  isOfInterchange?: boolean;
}

/** The party of the first NAD+MS, or else of UNB, which may be all that could be read. */
export function senderOf(market: Market, { header, messages: [first] }: Interchange): Party | undefined {
  const named = first && partyByEdielId(market, valueOf(find(first, 'NAD', 'MS'), 1));
  const id = valueOf(header, 1);
  return (
    named ??
    partyByEdielId(market, id) ??
    market.all('parties').find((party) => interchangeIdOf(party) === id)
  );
}

function checkFlow(message: EdifactMessage): EdifactRefusal | undefined {
  if (flowOf(message)) return undefined;
  const name = documentNameOf(message);
  const what =
    name === 'E31'
      ? 'The first transaction has neither STS+7++E44 nor STS+7++E43.'
      : `The message is ${quote(`${typeOf(message)} ${name}`)}.`;
  return {
    resultCode: 'UNRESOLVED_DATA_FLOW',
    message: `${what} eSett takes UTILTS S03, and E31 with the reason E44 or E43.`,
    place: find(message, 'BGM') ?? message.segments[0],
  };
}

function checkParties(
  { sandbox }: Exchange,
  message: EdifactMessage,
  sender: Party | undefined,
): EdifactRefusal | undefined {
  const [from, to] = ['MS', 'MR'].map((role) => find(message, 'NAD', role));
  const refusal = (
    resultCode: ResultCode,
    place: Place | undefined,
    text: string,
    advice?: string,
  ): EdifactRefusal => ({
    resultCode,
    message: text,
    advice,
    place: place ?? message.segments[0],
  });
  if (valueOf(to, 1) !== ESETT_EDIEL_ID)
    return refusal(
      'DIRECTION_UNRESOLVED',
      to,
      `The receiver in NAD+MR is ${to ? quote(valueOf(to, 1)) : 'missing'}. Use ${ESETT_EDIEL_ID}.`,
    );
  const party = partyByEdielId(sandbox.market, valueOf(from, 1));
  if (!party) {
    const text = `The sender in NAD+MS is ${from ? quote(valueOf(from, 1)) : 'missing'}, which is no party's Ediel id.`;
    return refusal(
      'USER_IS_NOT_SENDER',
      from,
      text,
      'It must be a code or an alternative code with the scheme NSE.',
    );
  }
  if (party !== sender)
    return refusal('USER_IS_NOT_SENDER', from, 'The messages of an interchange must have one sender.');
  if (isSwedish(party)) return undefined;
  return refusal(
    'USER_IS_NOT_SENDER',
    from,
    'Only a party in Sweden may send UTILTS.',
    `${party.id} has the country ${party.country}.`,
  );
}

/** The checks that end in a result code, in the order of those for XML. */
export function admitInterchange(
  exchange: Exchange,
  interchange: Interchange,
  sender: Party | undefined,
): EdifactRefusal | undefined {
  const { header, messages, error } = interchange;
  if (error)
    return {
      resultCode: 'NOT_VALID_DATA_FLOW',
      message: error.message,
      place: error.place,
      isOfInterchange: true,
    };
  const [from, to] = [valueOf(header, 1), valueOf(header, 2)];
  const ofInterchange = { place: header, isOfInterchange: true };
  const isAnswers = messages.every(isAnswer);
  const reports = isAnswers ? [] : messages;
  const unresolved = reports.map(checkFlow).find(Boolean);
  if (unresolved) return unresolved;
  if (to !== ESETT_EDIEL_ID)
    return {
      resultCode: 'DIRECTION_UNRESOLVED',
      message: `The recipient in UNB is ${quote(to)}. Use ${ESETT_EDIEL_ID}.`,
      ...ofInterchange,
    };
  const stranger = reports.map((message) => checkParties(exchange, message, sender)).find(Boolean);
  if (stranger) return stranger;
  if (!sender)
    return {
      resultCode: 'USER_IS_NOT_SENDER',
      message: `The sender in UNB is ${quote(from)}, which is no party's id.`,
      ...ofInterchange,
    };

  if (from !== interchangeIdOf(sender)) {
    const message = `The sender in UNB is ${quote(from)}, and the party's Interchange Party ID is ${quote(interchangeIdOf(sender) ?? '')}.`;
    const advice = 'The market sets it, as channels.utilts.interchangePartyId.';
    if (sender.channels?.utilts?.interchangePartyId)
      return { resultCode: 'USER_IS_NOT_SENDER', message, advice, ...ofInterchange };
    exchange.addFinding('sender', `${message} ${advice}`, header);
  }

  const ids = reports.map(documentIdOf);
  const verdictOn = (id: string): string | undefined =>
    earlierVerdict(exchange.sandbox.database, idOwnerOf(sender), id, 1);
  const repeated = ids.findIndex((id, index) => id && (ids.indexOf(id) < index || verdictOn(id)));
  if (repeated < 0) return undefined;
  return {
    resultCode: 'NOT_UNIQUE_MESSAGE',
    message: `The document ${quote(ids[repeated])} was received already.`,
    advice:
      verdictOn(ids[repeated]) === 'rejected'
        ? 'It was rejected, and a rejected message uses its id up too. To correct it, use a new id in BGM.'
        : 'If this is a retry, the first mail arrived. To send new data, use a new id in BGM.',
    place: find(reports[repeated], 'BGM'),
  };
}
