import t, { Test } from 'tap';
import { containing, lacks, matches } from '../support/match.js';

/** Whether an assertion passes, in a test that is no part of this run. */
const verdictOf = (assertion, ...args) => assertion(new Test({ name: 'aside' }), ...args);

t.test('matches takes extra keys and regexes', async (t) => {
  for (const [actual, pattern] of [
    [{ a: 1, b: 2 }, { a: 1 }],
    [{ a: [{ b: 'A01', c: 1 }] }, { a: [{ b: /^A/ }] }],
    [{}, { a: undefined }],
    [['a', 'b'], { length: 2, 0: 'a' }],
    [new Error('no'), { message: 'no' }],
    ['a (1.5) b', containing('(1.5)')],
  ])
    t.equal(verdictOf(matches, actual, pattern), true, JSON.stringify(actual));
});

t.test('matches refuses what t.match lets by', async (t) => {
  for (const [why, actual, pattern] of [
    ['a prefix of an array', ['A01', 'A02'], ['A01']],
    ['anything for an empty array', { a: [1] }, { a: [] }],
    ['a shorter array', [], [undefined]],
    ['a part of a code', { code: 'NOT_OK' }, { code: 'OK' }],
    ['text for a number', { a: '1' }, { a: 1 }],
    ['null for undefined', { a: null }, { a: undefined }],
    ['a value for undefined', { a: 0 }, { a: undefined }],
    ['a number for a regex', 200, /200/],
    ['an array for a regex', ['a'], /a/],
    ['nothing for a regex', {}, { a: /undefined/ }],
    ['other text', 'a', /b/],
    ['an array for an object', [], {}],
    ['an item without the length', ['a', 'b'], { 0: 'a' }],
    ['null for an object', null, {}],
    ['a dot as a wildcard', '1x5', containing('1.5')],
  ])
    t.equal(verdictOf(matches, actual, pattern), false, why);
});

t.test('lacks demands text', async (t) => {
  t.strictSame(
    ['abc', 'a secret', undefined, {}].map((actual) => verdictOf(lacks, actual, 'secret')),
    [true, false, false, false],
  );
});
