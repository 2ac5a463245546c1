import fc from 'fast-check';
import t from 'tap';
import { formatDecimal, parseDecimal, round, shareOf } from '#src/series/quantity.js';
import { deltaOf, match } from '#src/settlement/matching.js';
import { zeros } from '#src/series/zeros.js';
import { holds } from '../support/property.js';

const anyUnits = fc.integer({ min: -1e15, max: 1e15 });

t.test('halves round away from zero', async (t) => {
  t.strictSame([2.5, -2.5, 2.4, -2.4].map(round), [3, -3, 2, -2]);
});

t.test('an hour is shared among its quarters, and nothing is lost', async (t) => {
  const shares = (total) => [0, 1, 2, 3].map((index) => shareOf(total, 4, index));
  t.strictSame(shares(10), [3, 3, 2, 2]);
  t.strictSame(shares(-7), [-2, -2, -2, -1]);
  holds(t, 'the shares add up', [anyUnits], (total) => shares(total).reduce((a, b) => a + b) === total);
});

t.test('decimals are read and written exactly', async (t) => {
  for (const [text, decimals, units] of [
    ['1.5', 6, 1_500_000],
    ['-0.000001', 6, -1],
    ['10.05', 2, 1005],
    ['100', 2, 10_000],
    ['0', 3, 0],
  ])
    t.strictSame([parseDecimal(text, decimals), formatDecimal(units, decimals)], [units, text], text);
  t.strictSame(
    ['+1', '.5', '5.', '1.2300', '007'].map((text) => parseDecimal(text, 2)),
    [100, 50, 500, 123, 700],
  );
  for (const text of ['', '-', '.', '1,5', '1e3', '1.2.3', '1.234', ' 1', '--1'])
    t.ok(Number.isNaN(parseDecimal(text, 2)), `"${text}" is refused`);
  holds(
    t,
    'there and back',
    [anyUnits, fc.nat(6)],
    (units, decimals) => parseDecimal(formatDecimal(units, decimals), decimals) === units,
  );
});

t.test('two claims to one trade are matched', async (t) => {
  for (const [why, a, b, matched] of [
    ['equal claims stand', 5, 5, 5],
    ['the smaller counts', 5, 3, 3],
    ['also in the other direction', -5, -3, -3],
    ['opposite directions give nothing', 5, -3, 0],
    ['a zero is a claim', 5, 0, 0],
    ['a lone claim stands', -5, NaN, -5],
    ['no claim gives no value', NaN, NaN, NaN],
  ])
    t.strictSame([match(a, b), match(b, a)], [matched, matched], why);
  t.strictSame(
    [deltaOf(3, 5), deltaOf(-5, -3), deltaOf(3, NaN)],
    [2, 2, NaN],
    "the seller's volume less the buyer's",
  );
});

t.test('arrays of zeros never share a value', async (t) => {
  const arrays = Array.from({ length: 700 }, (_, length) => zeros(length));
  t.ok(arrays.every((array, length) => array.length === length && array.every((value) => value === 0)));
  arrays.forEach((array, length) => array.fill(length));
  t.ok(arrays.every((array, length) => array.every((value) => value === length)));
});
