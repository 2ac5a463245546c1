import type { Series } from '../series/series.js';
import { signatureOf } from './model.js';
import type { Fields } from './model.js';

const MAX_ID_LENGTH = 35;

/**
 * The identification of each series that a party may get. It is given all of them, whatever the document, so that
 * no id depends on the interval or the filters. Where two must differ and would not, the later gets a number.
 * With `isUnique`, that includes a series whose elements have changed, such as its BRP.
 */
export function seriesIdsOf<T extends { id: string; series: Series; fields: Fields }>(
  all: readonly T[],
  isUnique: boolean,
): Map<T, string> {
  const taken = new Set<string>();
  const given = new Map<string, string>();
  const idOf = ({ id: wanted, series, fields }: T): string => {
    const identity = `${wanted} ${series.key} ${isUnique ? signatureOf(fields) : ''}`;
    let id = given.get(identity);
    if (id) return id;
    id = wanted;
    for (let use = 2; taken.has(id); use++)
      id = `${wanted.slice(0, MAX_ID_LENGTH - `~${use}`.length)}~${use}`;
    taken.add(id);
    given.set(identity, id);
    return id;
  };
  return new Map(all.map((each) => [each, idOf(each)]));
}
