import type { Source } from '../../input/source.js';
import type { Market } from '../../market/market.js';
import { statesOf, validityIn, validityOfExchange } from '../../market/validity.js';
import type { Doubt } from '../doubt.js';

const doubtIn =
  (source: Source) =>
  (message: string, ...path: string[]): Doubt => ({ code: 'no-effect', source, path, message });

/** Entries that can do nothing. One with `periods: []` is meant to. */
export function* doubtsOfUse(market: Market, source: Source): Iterable<Doubt> {
  const doubt = doubtIn(source);
  const outside =
    'is valid only while its area is not, so it never has values. Change "from" and "to" of one of them.';
  for (const section of [
    'consumption',
    'productionUnits',
    'mergedProduction',
    'exchanges',
    'bilateralTrades',
    'pxTrades',
    'capacityReserves',
  ] as const) {
    for (const it of market.all(section)) {
      const spans =
        'productionType' in it ? statesOf(it) : 'inMga' in it ? validityOfExchange(it) : validityIn(it);
      if (it.validity.length > 0 && spans.length === 0) yield doubt(outside, section, it.id);
    }
  }
  for (const { id, mba, validity } of market.all('mgas')) {
    if (validity.length > 0 && mba.length === 0)
      yield doubt(
        'is empty, so nothing in this grid area is settled. Name its market balance area.',
        'mgas',
        id,
        'mba',
      );
  }
}

export function* doubtsOfUsers(market: Market, source: Source): Iterable<Doubt> {
  const doubt = doubtIn(source);
  for (const { id, parties } of market.all('users')) {
    if (parties.length === 0)
      yield doubt(
        'is empty, so every request of this user is refused. List the parties that it acts for.',
        'users',
        id,
        'parties',
      );
  }
}
