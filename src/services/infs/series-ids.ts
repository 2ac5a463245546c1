import { signatureOf } from '../../documents/model.js';
import type { Offer, SeriesFlow } from './flow.js';

const MAX_ID_LENGTH = 35;

/**
 * The identification of each of the offers that a party may see. It is given all of them, whatever the request, so
 * that no id depends on the interval or the filters. Where two must differ and would not, the later gets a number.
 */
export function seriesIdsOf({ hasUniqueIds }: SeriesFlow, offers: readonly Offer[]): Map<Offer, string> {
  const taken = new Set<string>();
  const given = new Map<string, string>();
  const idOf = ({ id: wanted, series, fields }: Offer): string => {
    const identity = `${wanted} ${series.key} ${hasUniqueIds ? signatureOf(fields) : ''}`;
    let id = given.get(identity);
    if (id) return id;
    id = wanted;
    for (let use = 2; taken.has(id); use++)
      id = `${wanted.slice(0, MAX_ID_LENGTH - `~${use}`.length)}~${use}`;
    taken.add(id);
    given.set(identity, id);
    return id;
  };
  return new Map(offers.map((offer) => [offer, idOf(offer)]));
}
