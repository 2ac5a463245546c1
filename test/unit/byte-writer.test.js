import { MAX_VALUE_BYTES, putDecimal, writeBytes } from '#src/documents/byte-writer.js';
import fc from 'fast-check';
import t from 'tap';
import { holds } from '../support/property.js';

t.test('a number is written with all of its digits', async (t) => {
  const written = (units, decimals) =>
    writeBytes(MAX_VALUE_BYTES, (view) => putDecimal(view, 0, units, decimals));
  const edges = Array.from({ length: 12 }, (_, power) => [
    10 ** power - 1,
    10 ** power,
    10 ** power + 1,
  ]).flat();
  t.strictSame(
    edges.map((value) => written(value, 0)),
    edges.map(String),
  );
  holds(
    t,
    'as JavaScript writes it',
    [fc.integer({ min: -99_999, max: 99_999 }), fc.nat(8), fc.nat(4)],
    (digits, zeros, decimals) =>
      written(digits * 10 ** zeros, decimals) === String((digits * 10 ** zeros) / 10 ** decimals),
  );
});
