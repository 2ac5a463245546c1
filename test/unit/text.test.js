import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import t from 'tap';
import { charsetOf, decodeText, firstBadLine } from '#src/input/decode.js';
import { listOf, nearest, quote, suggest } from '#src/text/suggest.js';
import { utf8Of } from '#src/text/utf8.js';
import { cdata, escapeMarkup, escapeXml } from '#src/xml/escape.js';
import { holds } from '../support/property.js';

const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

t.test('a slip gets the nearest word, and anything else the list', async (t) => {
  const known = ['Currency', 'MBA', 'MGA', 'TimeInterval'];
  t.strictSame(
    ['Curency', 'CURRENCY', 'TimeIntreval', 'mga', 'MBX', 'XYZ', 'Price'].map((word) => nearest(word, known)),
    ['Currency', 'Currency', 'TimeInterval', 'MGA', 'MBA', undefined, undefined],
  );
  t.equal(suggest('Curency', known), 'Did you mean "Currency"?');
  t.equal(suggest('Price', known), 'Use Currency, MBA, MGA or TimeInterval.');
  t.equal(suggest('Price', []), 'None is defined.');
});

t.test('lists and quotations stay short', async (t) => {
  t.strictSame(
    [[], ['a'], ['a', 'b']].map((words) => listOf(words, 'and')),
    ['', 'a', 'a and b'],
  );
  t.equal(listOf(Array(24).fill('a')), `${'a, '.repeat(22)}a or a`);
  t.equal(listOf(Array(25).fill('a')), `${'a, '.repeat(19)}a or 5 more`);
  t.equal(quote('a'.repeat(80)), `"${'a'.repeat(80)}"`);
  t.equal(quote('a'.repeat(81)), `"${'a'.repeat(77)}..."`);
});

t.test('bytes are decoded by their mark, or else by the first encoding that fits', async (t) => {
  for (const [why, hex, encodings] of [
    ['UTF-8', '3c c3a5 e282ac', ['utf-8']],
    ['a mark beats the label', 'efbbbf 3c c3a5 e282ac', ['iso-8859-1']],
    ['UTF-16LE', 'fffe 3c00 e500 ac20', []],
    ['UTF-16BE', 'feff 003c 00e5 20ac', []],
    ['UTF-16LE without a mark', '3c00 e500 ac20', []],
    ['UTF-32LE', 'fffe0000 3c000000 e5000000 ac200000', []],
    ['UTF-32BE without a mark', '0000003c 000000e5 000020ac', []],
    ['the second encoding', '3c e5 80', ['utf-8', 'windows-1252']],
    ['a false or unknown label', '3c c3a5 e282ac', ['utf-16', undefined, 'nonsense', 'utf-8']],
  ])
    t.equal(decodeText(bytes(hex), encodings), '<å€', why);
  t.equal(decodeText(bytes('3c e5 80'), ['utf-8']), undefined);
  t.strictSame(
    ['e5 0a 61', '61 0a 0a e5 0a', '61 0a e5'].map((hex) => firstBadLine(bytes(hex))),
    [1, 3, 2],
  );
  t.strictSame(
    ['text/xml;charset=utf-8', 'text/xml; action="a"; Charset = "ISO-8859-1"', 'text/xml', undefined].map(
      charsetOf,
    ),
    ['utf-8', 'ISO-8859-1', undefined, undefined],
  );
});

t.test('text stays text in XML', async (t) => {
  t.equal(escapeXml('<a b="&">\n\0'), '&lt;a b=&quot;&amp;&quot;&gt;&#10;\ufffd');
  const anyText = (...more) =>
    fc.string({ unit: fc.constantFrom(...'<>&"\'a å😀\t\n', ']]>', '&amp;', ...more) });
  function read(xml, path) {
    const document = XmlDocument.fromString(xml);
    try {
      return document.eval(`string(${path})`);
    } finally {
      document.dispose();
    }
  }
  holds(t, 'in an element', [anyText('\r')], (text) => read(`<a>${escapeXml(text)}</a>`, '/a') === text);
  holds(
    t,
    'in an attribute',
    [anyText('\r')],
    (text) => read(`<a b="${escapeXml(text)}"/>`, '/a/@b') === text,
  );
  holds(t, 'as markup', [anyText()], (text) => read(`<a>${escapeMarkup(text)}</a>`, '/a') === text);
  holds(t, 'as CDATA', [anyText()], (text) => read(`<a>${cdata(text)}</a>`, '/a') === text);
});

t.test('text is encoded whole, whether it is ASCII or not', async (t) => {
  const text = fc.string({ unit: fc.constantFrom('a', '<', 'å', '€', '😀', '\ud83d') });
  holds(t, 'as Node encodes it', [text], (it) => utf8Of(it).equals(Buffer.from(it)));
});
