import type { Party } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { quote, suggest } from '../../text/suggest.js';
import { ControlError } from '../route.js';

/** The party that a route's path names. Answers 404 if there is none. */
export function findParty(market: Market, id: string): Party {
  const party = market.get('parties', id);
  if (party) return party;
  const ids = market.all('parties').map((it) => it.id);
  throw new ControlError(404, `There is no party ${quote(id)}. ${suggest(id, ids)}`);
}
