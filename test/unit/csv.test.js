import fc from 'fast-check';
import t from 'tap';
import { parseNumber } from '#src/input/csv-number.js';
import { parseCsv } from '#src/input/csv-read.js';
import { writeCsv } from '#src/input/csv-write.js';
import { holds } from '../support/property.js';

const cellsOf = ({ header, rows }) => [header, ...rows].map(({ cells }) => cells);
const numbersOf = (text, column = 1) => {
  const table = parseCsv(text, 'a.csv');
  return table.rows.map((row) => table.number(row, column));
};

t.test('a table reads the same however it was saved', async (t) => {
  const clean = 'id,name\nm1,Åre €\nm2,"a, b"\n';
  const saved = {
    'semicolons and CRLF': 'id;name\r\nm1;Åre €\r\nm2;a, b\r\n',
    'tabs and CR': 'id\tname\rm1\tÅre €\rm2\ta, b',
    'a byte-order mark': Buffer.from(`\uFEFF${clean}`),
    'UTF-16': Buffer.from(`\uFEFF${clean}`, 'utf16le'),
    'Windows-1252': Buffer.from(clean.replace('€', '\x80'), 'latin1'),
    'a title and empty rows': 'Areas, 2025;\n\nid;name\n;\nm1;Åre €\n\nm2;a, b\n;\n',
    'a named delimiter': 'sep=;\nid;name\nm1;Åre €\nm2;a, b',
    padding: 'id, name\n m1 , Åre € \nm2, "a, b"\n',
  };
  const expected = [
    ['id', 'name'],
    ['m1', 'Åre €'],
    ['m2', 'a, b'],
  ];
  for (const [name, input] of Object.entries({ clean, ...saved }))
    t.strictSame(cellsOf(parseCsv(input, 'a.csv')), expected, name);
});

t.test('a mistake has its file, row and column', async (t) => {
  for (const [text, message] of [
    ['Title\n\nid;n\n"a\nb";1\n\nc;x', 'a.csv: row 6, column B ("n"): "x" is not a number'],
    ['id;n\na;1,234', /^a.csv: row 2, column B \("n"\): "1,234" could be 1234 or 1.234/],
    ['id;n\na;1.234\nb;1,5\nc;1.5', /row 2, column B .* could be/],
    ['id,n\na,1\nb,1,5', /^a.csv: row 3, column C: lies beyond the header/],
    ['id,n\na,1\nb,"1\nc,2', /^a.csv: row 3: has a quotation mark that is not closed/],
    [Buffer.from('PK\x03\x04'), /Save the sheet as CSV/],
    ['\n;;\n', 'a.csv: is empty'],
  ])
    t.throws(() => numbersOf(text), { message });
});

t.test('numbers', async (t) => {
  for (const [text, mark, value] of [
    ['−1 234,5', ',', -1234.5],
    ['1\u00a0234\u202f567', ',', 1234567],
    ['1.234,5', ',', 1234.5],
    ['1,234.5', '.', 1234.5],
    ['1,5E-03', ',', 0.0015],
    ['(12.5)', '.', -12.5],
    ['12,34,5', '.', undefined],
    ['1 2', '.', undefined],
    ['0x10', '.', undefined],
  ])
    t.equal(parseNumber(text, mark), value, text);
  t.strictSame(numbersOf('id;n\na;1,234\nb;0,125\nc;'), [1.234, 0.125, undefined], 'told by the column');
  t.strictSame(numbersOf('id;n;m\na;1.234;2,5'), [1234], 'told by the file');
  t.strictSame(numbersOf('id,n\na,1.234'), [1.234], 'a point between commas is a decimal point');
});

t.test('written text stays text', async (t) => {
  t.equal(
    writeCsv([['=1+1', '0123', '6430000000001', '@a', 'a;=b', "'s", -1.5, { time: '2025-01-01' }, null]]),
    `\uFEFF'=1+1,'0123,'6430000000001,'@a,"a;=b",'s,-1.5,2025-01-01,\r\n`,
  );
  const text = fc.string({ unit: fc.constantFrom(...`'"=-+@,;|\t\r\n 01.aå`), maxLength: 6 });
  holds(
    t,
    'and reads back the same',
    [fc.array(fc.tuple(text, text)), fc.constantFrom(',', ';')],
    (pairs, delimiter) => {
      const rows = [['id', 'a', 'b'], ...pairs.map((pair) => ['x', ...pair])];
      return (
        JSON.stringify(cellsOf(parseCsv(writeCsv(rows, { delimiter }), 'a.csv'))) === JSON.stringify(rows)
      );
    },
  );
});
