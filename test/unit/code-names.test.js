import fc from 'fast-check';
import t from 'tap';
import { withCodeComments } from '#src/codes/annotate.js';
import { CODE_NAMES } from '#src/codes/names.js';
import { codeNamed, codesOf, describeValue, namesOf } from '#src/codes/naming.js';
import { holds } from '../support/property.js';

t.test('one code has the name of the element that it stands in', async (t) => {
  // From the Information Service guide.
  for (const [element, code, words] of [
    ['SenderRole', 'A08', 'A08 (BRP)'],
    ['BusinessType', 'A08', 'A08 (Net internal trade)'],
    ['BusinessType', 'A10', 'A10 (mFRR)'],
    ['codingScheme', 'A10', 'A10 (GS1)'],
    ['PU_TYPE', 'B25', 'B25 (Energy storage)'],
    ['BusinessType', 'B25', 'B25 (Production purchase imbalance price)'],
    ['MGA', 'A10', 'A10'],
    ['BusinessType', 'constructor', 'constructor'],
  ])
    t.equal(describeValue(element, code), words);
});

t.test('each name leads to its own code, in any letter case', async (t) => {
  const all = Object.keys(CODE_NAMES).flatMap((list) =>
    codesOf(list).flatMap((code) => [code, ...namesOf(list, code)].map((name) => ({ list, code, name }))),
  );
  t.strictSame(
    all.filter(({ list, code, name }) => codeNamed(list, name) !== code),
    [],
  );
  holds(t, 'mixed case', [fc.constantFrom(...all), fc.nat()], ({ list, code, name }, bits) => {
    const mixed = [...name].map((it, at) => ((bits >> (at % 31)) & 1 ? it.toUpperCase() : it.toLowerCase()));
    return codeNamed(list, mixed.join('')) === code;
  });
  t.equal(codeNamed('role', ''), undefined);
});

t.test('an example gets a comment after each code, and no other change', async (t) => {
  const lines = [
    ['<a:RequestedAttribute v="BusinessType" />'],
    ['  <a:RequestedAttributeValue v="A62" />', 'Spot price'],
    ['<InParty v="A08" codingScheme="A10" />', 'GS1'],
    ['<MeteringPointType listAgencyIdentifier="260">E17</MeteringPointType>', 'Consumption'],
    ['<Identification>E17</Identification>'],
    ["UNH+1+UTILTS:D:02B:UN:E5SE9B'"],
  ];
  t.equal(
    withCodeComments(lines.map(([line]) => line).join('\n')),
    lines.map(([line, name]) => (name ? `${line} <!-- ${name} -->` : line)).join('\n'),
  );
});
