import { listOf, quote } from '../../text/suggest.js';
import type { Party } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { XmlElement } from '../../xml/element.js';
import { ElhubFault } from './fault.js';
import { ACCEPTED, ELHUB_GLN } from './names.js';
import type { Request } from './request.js';

const byGln = (market: Market, { text }: XmlElement): Party | undefined =>
  market.partyByAnyCode({ code: text, codingScheme: 'A10' });

export const recipientOf = (request: Request): XmlElement =>
  request.get('Header', 'JuridicalRecipientEnergyParty', 'Identification');

function partyAt(market: Market, request: Request, parent: string, name: string): Party {
  const gln = request.get(parent, name, 'Identification');
  const party = byGln(market, gln);
  if (party) return party;
  const advice = 'Use the GLN of re1, from /__mock/parties, or give re1 yours in a --market file.';
  throw new ElhubFault('Security', `${name} ${quote(gln.text)} is not a known party.`, gln.offset, advice);
}

/** A service provider is a party that shares a user with those it serves. */
export const actsFor = (market: Market, agent: Party, party: Party): boolean =>
  agent === party || market.within('users', agent).some(({ parties }) => parties.includes(party));

export interface Senders {
  physical: Party;
  /** Whose data it is about: the party in the payload, or else the juridical sender. */
  party: Party;
}

/** Takes the header's word for who is sending. At Elhub, a signature vouches for the physical sender. */
export function identify({ sandbox: { market }, facts }: Exchange, request: Request): Senders {
  Object.assign(facts, {
    documentId: request.get('Header', 'Identification').text,
    senderCode: request.get('Header', 'JuridicalSenderEnergyParty', 'Identification').text,
    role: request.get('ProcessEnergyContext', 'EnergyBusinessProcessRole').text,
  });
  const physical = partyAt(market, request, 'Header', 'PhysicalSenderEnergyParty');
  const represented = (parent: string, name: string): Party => {
    const party = partyAt(market, request, parent, name);
    if (actsFor(market, physical, party)) return party;
    const advice = `To let it, give one user both ${physical.id} and ${party.id} in a --market file.`;
    throw new ElhubFault(
      'Security',
      `The physical sender does not act for the ${name}.`,
      request.get(parent, name).offset,
      advice,
    );
  };
  const juridical = represented('Header', 'JuridicalSenderEnergyParty');
  facts.sender = juridical.id;
  return {
    physical,
    party: request.find('Payload', 'EnergyParty') ? represented('Payload', 'EnergyParty') : juridical,
  };
}

/** Refuses a negative acknowledgement, and notes codes that do not belong to the operation. */
export function review(exchange: Exchange, request: Request): void {
  const { dataFlow, documentTypes, processes } = request.operation;
  const status = request.find('PayloadResponseEvent', 'StatusType');
  if (status && status.text !== ACCEPTED)
    throw new ElhubFault(
      'Other',
      `StatusType is ${status.text}. A poll can only be accepted, with ${ACCEPTED}.`,
      status.offset,
    );
  for (const [codes, { name, text, offset }] of [
    [documentTypes, request.get('Header', 'DocumentType')],
    [processes, request.get('ProcessEnergyContext', 'EnergyBusinessProcess')],
  ] as const) {
    if (!codes.includes(text))
      exchange.addFinding('odd-header', `${name} is ${text}. For ${dataFlow}, use ${listOf(codes)}.`, offset);
  }
  const recipient = recipientOf(request);
  const party = byGln(exchange.sandbox.market, recipient);
  if (party)
    exchange.addFinding(
      'odd-recipient',
      `The recipient is ${party.id}. Address the request to Elhub, as ${ELHUB_GLN}.`,
      recipient.offset,
    );
}
