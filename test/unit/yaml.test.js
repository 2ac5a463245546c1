import fc from 'fast-check';
import t from 'tap';
import { parse } from 'yaml';
import { validate } from '../../build/input/validate.js';
import { parseYaml } from '../../build/input/yaml-source.js';
import { marketPatchSchema } from '../../build/market/schema.js';
import { matches } from '../support/match.js';
import { holds } from '../support/property.js';

function refusalOf(read) {
  try {
    read();
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return error.message;
  }
}
const syntaxRefusal = (text, file) => refusalOf(() => parseYaml(text, file));
const marketRefusal = (text) => refusalOf(() => validate(marketPatchSchema, parseYaml(text)));
const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');

t.test('aliases and merges mean what they mean in YAML', async (t) => {
  const text = `
    a: &a { x: one, y: [&s two, *s] }
    b: &b { x: three, z: four }
    own: { z: five, <<: [*a, *b], y: six }
    inline: { <<: { <<: *b, x: seven } }
    list: &list [*a, *b]
    fromList: { <<: *list }
    again: &a eight
    last: *a
    &k key: *k
    "<<": quoted`;
  t.strictSame(parseYaml(text).data, parse(text, { merge: true }));
  t.strictSame(parseYaml('007: [007, 1.10, true, ~]').data, { '007': ['007', '1.10', 'true', null] });
  t.equal(syntaxRefusal('a: b\nc: { <<: d }'), 'line 2: << must be given a mapping, or a list of mappings');
});

t.test('the limits on aliases', async (t) => {
  const tooOften = /expands aliases more than 100 times/;
  for (const use of ['*a', '{ <<: *a }']) {
    const used = (times) => `- &a { b: c }\n${lines(times, () => `- ${use}`)}`;
    t.equal(parseYaml(used(100)).data.length, 101);
    matches(t, syntaxRefusal(used(101)), tooOften);
  }
  const nested = (times) => `- &a b\n- &c [${Array(10).fill('*a')}]\n${lines(times, () => '- *c')}`;
  t.equal(syntaxRefusal(nested(9)), undefined, '10 where they are written, and 90 through c');
  matches(t, syntaxRefusal(nested(10)), tooOften);
  t.equal(parseYaml(lines(300, (n) => `- &a${n} b\n- *a${n}`)).data.length, 600, 'each anchor counts alone');

  const large = (times) => `- &a ${'x'.repeat(2 ** 16)}\n${lines(times, () => '- *a')}`;
  t.equal(syntaxRefusal(large(32)), undefined);
  t.equal(syntaxRefusal(large(33)), 'line 34: has aliases that stand for more than 2 MB in all');
  t.equal(syntaxRefusal(large(33), 'a.yaml'), undefined, 'a file may have more');

  const chain = (length) => `- &a0 b\n${lines(length, (n) => `- &a${n + 1} [*a${n}]`)}`;
  t.equal(syntaxRefusal(chain(31)), undefined);
  t.match(syntaxRefusal(chain(32)), /deeper than 32/);
});

const PLACES = [
  (password) => `users:\n  brp1:\n    password: ${password}\n    parties: [brp1]`,
  (password) => `users:\n  brp1:\n  password: ${password}`,
  (password) => `users:\n  brp1:\n    password:${password}`,
  (password) => `users: { brp1: { password: ${password}, parties: [brp1] } }`,
  (password) => `users: { brp1: { password:${password} } }`,
  (password) => `users: { brp1: { password: "${password}" } }`,
  (password) => `{"users":{"brp1":{"password":"${password}"}}}`,
  (password) => `parties:\n  brp1:\n    channels:\n      sftp:\n      password: ${password}`,
];

t.test('no message quotes a password', async (t) => {
  const mark = fc.constantFrom(...'*&!|>%@`#,[]{}\\?-:\'"', '', '!!', '\\x', ', ', ': ');
  const password = fc.array(mark, { minLength: 1, maxLength: 2 }).map((marks) => `${marks.join('Zq')}Zq`);
  for (const [index, place] of PLACES.entries())
    holds(t, `place ${index + 1}`, [password], (text) => !marketRefusal(place(text))?.includes('Zq'));

  for (const text of [
    'users: { brp1: Zq }',
    'users:\n  brp1:\n  pasword: Zq',
    'users: { brp1: { password Zq } }',
    'users: { brp1: { password: &p Zq, externalInterface: *p } }',
    'users: { "ftp://me:Zq@example.org": a }',
    'parties: { brp1: sftp://me:Zq@example.org }',
    'parties: { brp1: { channels: { sftp: { outgoing: "me:Zq@example.org" } } } }',
  ])
    t.match(marketRefusal(text), /^(?![^]*Zq)line \d/, text);
});

t.test('a password that YAML would cut is refused', async (t) => {
  for (const password of ['&abc', '!abc', 'abc,def'])
    t.match(marketRefusal(PLACES[3](password)), /in single quotes/, password);
  t.equal(marketRefusal('users: { a: { password: &p b,parties: [c] }, d: { password: *p } }'), undefined);
  t.equal(marketRefusal('users: { a: { password: !tag b } }'), undefined, 'a tag before a value still loads');
});
