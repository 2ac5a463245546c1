import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import t from 'tap';
import { sourceOf } from '#src/input/source.js';
import { SECTIONS } from '#src/market/fields.js';
import { defaultMarket } from '#src/market/load.js';
import { layer } from '#src/market/market-file.js';
import { Market } from '#src/market/market.js';
import { warningsOfChanges } from '#src/warnings/market/index.js';
import { NOW } from '../support/mock.js';
import { holds } from '../support/property.js';

const basis = new Market(defaultMarket());
const changed = (patches) => layer([basis.file, ...patches].map((data) => sourceOf(data)));
const unlike = (patch) => new Market({ ...changed([patch]), basis }).sectionsUnlike(basis);

/** All of a market as text. A reference shows its section only if it leads to this market's own entity. */
function textOf(market) {
  const names = new Map(
    SECTIONS.flatMap((section) => market.all(section).map((it) => [it, `${section}.${it.id}`])),
  );
  const named = (key, value) => (key && value?.validity ? (names.get(value) ?? 'foreign') : value);
  return [...names.keys()].map((it) => JSON.stringify(it, named)).join();
}

function outcomeOf(source) {
  let market;
  try {
    market = new Market(source);
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return error.message;
  }
  const { added } = warningsOfChanges(
    { current: market, generating: market },
    source,
    basis,
    Date.parse(NOW),
  );
  return [textOf(market), added];
}

t.test('a market shares the sections that its changes do not reach', async (t) => {
  const users = { new: { password: 'Passw0rd!', parties: ['brp1'] } };
  t.strictSame(unlike({ users }), ['users']);
  t.strictSame(unlike({ users, parties: { new: { code: 'NEW', codingScheme: 'NFI', roles: ['A08'] } } }), [
    'parties',
    'users',
  ]);
  t.strictSame(unlike({ parties: { brp2: { code: basis.get('parties', 'brp2').code } } }), []);
  t.strictSame(unlike({ rbrs: { 're1-fi-south': { to: '2025-01-01' } } }), ['rbrs']);
});

t.test('a datahub follows the code of its DSO', async (t) => {
  const market = new Market({ ...changed([{ parties: { dso1: { code: '6430000000009' } } }]), basis });
  t.equal(market.get('parties', 'datahub').code, '6430000000009');
  t.not(basis.get('parties', 'datahub').code, '6430000000009');
});

t.test('a basis changes neither the market, nor its errors, nor its warnings', async (t) => {
  const before = [textOf(basis), JSON.stringify(basis.file)];
  const patchOf = (section) => {
    const entries = basis.file[section];
    const id = fc.constantFrom(...Object.keys(entries));
    return fc.tuple(id, id, fc.nat(), fc.nat(4)).map(([own, other, index, kind]) => {
      const keys = Object.keys(entries[other]);
      const key = keys[index % keys.length];
      const changes = [
        { [own]: null },
        { [own]: { [key]: entries[other][key] } },
        { [own]: { [key]: null } },
        {
          [own]:
            section === 'users'
              ? { parties: [] }
              : section === 'parties'
                ? { name: 'New' }
                : { to: '2025-01-01' },
        },
        { new: entries[other] },
      ];
      return { [section]: changes[kind] };
    });
  };
  const patch = fc.oneof(...SECTIONS.filter((section) => basis.all(section).length > 0).map(patchOf));
  holds(t, 'whatever is changed', [fc.array(patch, { minLength: 1, maxLength: 2 })], (patches) =>
    isDeepStrictEqual(outcomeOf({ ...changed(patches), basis }), outcomeOf(changed(patches))),
  );
  t.strictSame([textOf(basis), JSON.stringify(basis.file)], before, 'and the basis stays as it was');
});
