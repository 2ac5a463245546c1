import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import t from 'tap';
import { sourceOf } from '#src/input/source.js';
import { Market } from '#src/market/market.js';
import { joinMarkets } from '#src/sandbox/load-market.js';
import { holds } from '../support/property.js';

const [MBAS, MGAS, RETAILERS] = [
  ['FI', 'NO3', 'SE2'],
  ['a', 'b', 'c'],
  ['re1', 'both', 'shop'],
];
const pick = (values) => fc.constantFrom(...values);
const dates = pick([
  {},
  {},
  { from: '2024-01-01' },
  { to: '2024-01-01' },
  { from: '2023-01-01', to: '2025-01-01' },
]);
const relation = (ids) =>
  fc.oneof(
    pick(ids),
    fc.tuple(pick(ids), pick(ids)).map(([a, b]) => [
      { id: a, to: '2024-06-01' },
      { id: b, from: '2024-06-01' },
    ]),
  );
const entry = (keys, requiredKeys) =>
  fc.tuple(fc.record(keys, { requiredKeys }), dates).map(([own, span]) => ({ ...own, ...span }));
/** A few entries, of which no two are the same series. */
const section = (item, identity) =>
  fc
    .uniqueArray(item, { selector: identity, maxLength: 4 })
    .map((items) => Object.fromEntries(items.map((it, index) => [`x${index}`, it])));
const brp = relation(['brp1', 'both']);
const size = fc.constant(5);

const company = fc.record({
  mgas: fc.record(
    Object.fromEntries(
      MGAS.map((id) => {
        const fixed = { code: fc.constant(id), codingScheme: fc.constant('NFI'), dso: fc.constant('dso1') };
        const keys = { ...fixed, mba: relation(MBAS), imbalanceRetailer: pick(RETAILERS) };
        return [id, entry(keys, [...Object.keys(fixed), 'mba'])];
      }),
    ),
  ),
  rbrs: section(
    entry({ retailer: pick(RETAILERS), mga: pick(MGAS), consumption: brp, production: brp }, [
      'retailer',
      'mga',
    ]),
    (it) => it.retailer + it.mga,
  ),
  consumption: section(entry({ party: pick(RETAILERS), mga: pick(MGAS) }), (it) => it.party + it.mga),
  mergedProduction: section(
    entry({ retailer: pick(RETAILERS), mga: pick(MGAS), assetType: fc.constant('B19') }),
    (it) => it.retailer + it.mga,
  ),
  exchanges: section(
    entry({ inMga: pick(MGAS), outMga: pick([...MGAS, 'fi-grid']), averageMw: size }, [
      'inMga',
      'outMga',
    ]).filter((it) => it.inMga < it.outMga),
    (it) => it.inMga + it.outMga,
  ),
  pxTrades: section(
    entry({ party: pick(['both', 'shop']), mba: pick(MBAS), averageMw: size }, ['party', 'mba']),
    (it) => it.party + it.mba,
  ),
});
const parties = {
  both: { code: 'BOTH', codingScheme: 'NFI', roles: ['A08', 'A12'] },
  shop: { code: 'SHOP', codingScheme: 'NFI', roles: ['A12'] },
};
const balanced = (file) => joinMarkets([sourceOf({ ...file, balance: 'auto' })]);

holds(
  t,
  'balancing gives a valid market, keeps what was written, and is then done',
  [company],
  (sections) => {
    const written = structuredClone({ parties, ...sections });
    const { file } = new Market(balanced({ extends: 'default', ...written }));
    for (const [name, entries] of Object.entries(written))
      for (const [id, it] of Object.entries(entries)) deepStrictEqual(file[name][id], it);
    deepStrictEqual(balanced(file).data, file);
  },
);
