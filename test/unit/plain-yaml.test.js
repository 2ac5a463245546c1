import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import t from 'tap';
import { stringify } from 'yaml';
import { readPlainYaml } from '#src/input/plain-yaml.js';
import { parseWithLibrary } from '#src/input/yaml-source.js';
import { ROOT } from '../support/mock.js';
import { holds } from '../support/property.js';

const pathsIn = (data, path = []) => [
  path,
  [...path, 'absent'],
  ...Object.entries(typeof data === 'object' ? (data ?? {}) : {}).flatMap(([key, value]) =>
    pathsIn(value, [...path, Array.isArray(data) ? Number(key) : key]),
  ),
];

/** Whatever it reads, the library reads too, with the same values in the same order, and on the same lines. */
function agrees(text) {
  const plain = readPlainYaml(text);
  if (!plain) return true;
  const full = parseWithLibrary(text);
  return (
    JSON.stringify(plain.data ?? {}) === JSON.stringify(full.data) &&
    pathsIn(plain.data).every((path) => {
      const { line, message } = full.problem(path, 'is wrong');
      return isDeepStrictEqual([plain.lineOf(path), 'is wrong'], [line, message]);
    })
  );
}

const SAMPLE = `# A comment
---
parties:
  acme: { name: Åbo Energi # 1
    , code: 0642, roles: [A08, { role: A12, from: 2024-01-01T00:00Z }] }

users:
  "a b":
    password: 'it''s'   # another
    parties:
    - acme
    -   - "\\u00e5\\n\\xF6\\\\x"
        - ~
    - id: -1.10
      to:
url: http://a/b#c
`;

t.test('values stay text, and each has its line', async (t) => {
  for (const text of [SAMPLE, SAMPLE.replaceAll('\n', '\r\n')]) {
    const { data, lineOf } = readPlainYaml(text);
    t.strictSame(data, {
      parties: {
        acme: {
          name: 'Åbo Energi',
          code: '0642',
          roles: ['A08', { role: 'A12', from: '2024-01-01T00:00Z' }],
        },
      },
      users: { 'a b': { password: "it's", parties: ['acme', ['å\nö\\x', null], { id: '-1.10', to: null }] } },
      url: 'http://a/b#c',
    });
    const user = ['users', 'a b'];
    const paths = [[], ['parties', 'acme', 'code'], [...user, 'parties', 1, 1], [...user, 'url'], ['url']];
    t.strictSame(paths.map(lineOf), [3, 5, 13, 8, 16]);
  }
});

t.test('what is unusual or wrong is left to the library', async (t) => {
  for (const text of [
    '',
    'a: &x b',
    'a: !!str b',
    'a: |\n  b',
    'a: b\n  c',
    'a: b\na: c',
    'a: b: c',
    'a:\n\tb: c',
    'a: [b,\nc]',
    'a: b\n---\nc: d',
    '<<: { a: b }',
    '{ "__proto__": {} }',
    '{ password: a,b: c }',
    'a: "\\e"',
    '['.repeat(100_000),
  ])
    t.equal(readPlainYaml(text), undefined, text.slice(0, 30));
});

const shipped = ['seed', 'scenarios'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => readFileSync(join(ROOT, folder, name), 'utf8')),
);

t.test('it agrees with the library', async (t) => {
  t.ok(shipped.filter(readPlainYaml).length > 3);
  t.ok(shipped.every(agrees), 'on the files that ship');

  const word = fc.constantFrom(
    'a',
    'b c',
    'password',
    'å',
    '007',
    '-1.5',
    'null',
    '',
    'a: b',
    "'",
    '#',
    null,
    1,
  );
  const { mapping } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, word, fc.array(tie('value'), { maxLength: 3 }), tie('mapping')),
    mapping: fc.dictionary(word.map(String), tie('value'), { maxKeys: 3, noNullPrototype: true }),
  }));
  const writers = fc.constantFrom(
    (data) => JSON.stringify(data, null, '\t'),
    (data) => JSON.stringify(data, null, 2).replaceAll('\n', '\r\n'),
    (data) => stringify(data),
    (data) => stringify(data, { indentSeq: false, indent: 4, singleQuote: true }),
    (data) => stringify(data, { collectionStyle: 'flow' }),
  );
  const written = fc.tuple(mapping, writers).map(([data, write]) => write(data));
  holds(
    t,
    'and reads what programs write',
    [written],
    (text) => Boolean(readPlainYaml(text)) && agrees(text),
  );

  const piece = fc.constantFrom(
    ...' \n\t\r-:,#[]{}"\'\\?&*!|>%~.a\u00a0\u2028',
    '',
    ': ',
    '- ',
    '\n  ',
    ' #',
    '---',
    '...',
  );
  const slips = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(2), piece), { minLength: 1, maxLength: 3 });
  const slip = (text, [place, length, typed]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + typed + text.slice(at + length);
  };
  const attempts = fc.array(slips, { minLength: 10, maxLength: 10 });
  holds(t, 'after slips of the hand', [fc.oneof(written, fc.constant(SAMPLE)), attempts], (text, all) =>
    all.every((it) => agrees(it.reduce(slip, text))),
  );
});
