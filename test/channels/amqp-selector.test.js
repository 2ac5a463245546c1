import fc from 'fast-check';
import t from 'tap';
import { SelectorError, parseSelector } from '#src/channels/amqp/selector.js';

const FIELDS = new Map(Object.entries({ type: 'NBS-ACK', name: "it's", count: 3, late: false, 'a-b': '5%' }));

t.test('selectors follow the three-valued logic of JMS', async (t) => {
  const holds = [
    '',
    "type = 'NBS-ACK'",
    "type <> 'nbs-ack'",
    "name='it''s'",
    "type in ('BICO', 'NBS-ACK') and not late",
    "type NOT IN ('ACK')",
    "type LIKE 'NBS-%' AND type LIKE '%A_K' AND type NOT LIKE 'NBS'",
    `"a-b" LIKE '_!%' ESCAPE '!'`,
    'count BETWEEN 3 AND 4 AND count NOT BETWEEN 4 AND 5',
    '1 + count * 2 = 7 AND (1 + count) * 2 = 8 AND 9 - count - 1 = 5 AND -count < 0',
    'count = 3L AND count = 0x3 AND count = 0.3e1 AND count / 2 >= 1',
    'missing IS NULL AND type IS NOT NULL',
    'missing = 1 OR late = FALSE',
    'NOT (missing = 1 AND late)',
    'TRUE OR FALSE AND FALSE',
  ];
  const fails = [
    "TYPE = 'NBS-ACK'",
    "missing <> 'a'",
    "NOT missing = 'a'",
    "missing NOT IN ('a')",
    "missing NOT LIKE 'a'",
    "count = '3'",
    "count <> '3'",
    "type LIKE 'NBS.ACK'",
    `type LIKE 'NBS!%' ESCAPE '!'`,
    'NOT (missing = 1 OR late)',
    'type',
  ];
  t.strictSame(
    [...holds, ...fails].filter((text) => parseSelector(text)(FIELDS)),
    holds,
  );
});

t.test('a selector that is not valid says where', async (t) => {
  for (const [text, message] of [
    ['type =', 'it has ended where a name or a value should come'],
    ["type == 'a'", 'it has "=" where a name or a value should come'],
    ["type = 'a", `it has "'" where a text between single quotes should come`],
    ['(count = 1', 'it has ended where ) should come'],
    ["type = 'a' && late", 'it has "&" where AND, OR or the end should come'],
    ['type NOT NULL', 'it has "NULL" where BETWEEN, IN or LIKE should come'],
    ['('.repeat(5000), 'it is nested more than 50 deep'],
    [' '.repeat(10_001), 'it is longer than 10000 characters'],
  ])
    t.throws(() => parseSelector(text), new SelectorError(message));
});

t.test('LIKE agrees with a regular expression', async (t) => {
  const textOf = (...signs) => fc.string({ unit: fc.constantFrom(...signs), maxLength: 6 });
  const property = fc.property(textOf('a', 'b'), textOf('a', 'b', '%', '_'), (text, pattern) => {
    const expected = new RegExp(`^${pattern.replaceAll('%', '.*').replaceAll('_', '.')}$`).test(text);
    return parseSelector(`'${text}' LIKE '${pattern}'`)(FIELDS) === expected;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 13, numRuns: 1000 }));
});
