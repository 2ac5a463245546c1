import fc from 'fast-check';
import t from 'tap';
import { describeBadCode, eicCheck, gs1Check } from '#src/codes/check-character.js';
import { holds } from '../support/property.js';

t.test('published codes have the check character that is worked out', async (t) => {
  for (const code of [
    '10YFI-1--------U',
    '10YNO-1--------2',
    '10Y1001A1001A44P',
    '10X1001A1001A450',
    '44X-00000000004B',
  ])
    t.equal(eicCheck(code.slice(0, -1)), code.at(-1), code);
  for (const code of ['5790000432752', '4006381333931'])
    t.equal(gs1Check(code.slice(0, -1)), code.at(-1), code);
});

t.test('one wrong character always changes the check character', async (t) => {
  for (const [check, alphabet, length] of [
    [eicCheck, '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-', 15],
    [gs1Check, '0123456789', 12],
  ]) {
    const character = fc.constantFrom(...alphabet);
    const stems = fc.array(character, { minLength: length, maxLength: length });
    holds(
      t,
      check.name,
      [stems, fc.nat(length - 1), character],
      (stem, at, other) =>
        (check(stem.join('')) === check(stem.with(at, other).join(''))) === (stem[at] === other),
    );
  }
});

t.test('a bad code is explained', async (t) => {
  for (const [code, codingScheme, sentence] of [
    ['10YFI-1--------U', 'A01', ''],
    ['10YFI-1--------V', 'A01', ' Its check character does not fit.'],
    ['10YFI', 'A01', ' An EIC has 16 characters, and this has 5.'],
    ['5790000432752', 'A10', ''],
    ['5790000432753', 'A10', ' Its check character does not fit.'],
    ['ANYTHING', 'NFI', ''],
  ])
    t.equal(describeBadCode({ code, codingScheme }), sentence, code);
});
