import t from 'tap';
import { formOfPattern } from '#src/xml/violation/pattern.js';

t.test('a pattern is put into words, with a value that fits', async (t) => {
  for (const [pattern, words, example, choices] of [
    ['[A-Z]\\d\\d|999', 'a capital letter and 2 digits, or 999', 'A11'],
    ['.{1,13}', '1 to 13 characters', 'A'],
    ['[a-z]+\\-\\d{0,2}', '1 or more small letters, - and up to 2 digits', 'a-1'],
    ['DD[EK]|E(02|07)', 'text that fits the pattern DD[EK]|E(02|07)', 'DDE', ['DDE', 'DDK', 'E02', 'E07']],
  ])
    t.strictSame(formOfPattern(pattern), { choices, words, example });
  t.strictSame(formOfPattern('\\i\\c*'), { words: 'text that fits the pattern \\i\\c*' }, 'XML Schema only');
});
