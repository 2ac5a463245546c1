import type { Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';

/** A party's Ediel id: its code or its alternative code, whichever has the Swedish scheme. */
export const edielIdOf = (party: Party): string | undefined =>
  party.codingScheme === 'NSE'
    ? party.code
    : party.alternativeCodingScheme === 'NSE'
      ? party.alternativeCode
      : undefined;

export const partyByEdielId = (market: Market, code: string): Party | undefined =>
  market.partyByAnyCode({ code, codingScheme: 'NSE' });

export const interchangeIdOf = (party: Party): string | undefined =>
  party.channels?.utilts?.interchangePartyId ?? edielIdOf(party);

/** A party that the market gives no country counts as Swedish by its Ediel id. */
export const isSwedish = ({ country = 'SE' }: Party): boolean => country === 'SE';
