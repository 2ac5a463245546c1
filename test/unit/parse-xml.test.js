import fc from 'fast-check';
import t from 'tap';
import { parseXml } from '../../build/xml/parse.js';
import { lineOf } from '../../build/xml/place.js';
import { holds } from '../support/property.js';

function refusalOf(xml, maxElements) {
  try {
    parseXml(xml, maxElements);
  } catch (error) {
    return `${error.where === undefined ? '' : `Line ${lineOf(xml, error.where)}: `}${error.message.replace(/\.?$/, '.')}`;
  }
}

const element = (name, namespace, offset, more) => ({
  name,
  namespace,
  attributes: {},
  children: [],
  text: '',
  offset,
  ...more,
});

t.test('the tree has namespaces, text and the offset of each tag, with CR LF as one character', async (t) => {
  const xml =
    '<a\r\n xmlns="urn:a" xmlns:p="urn:p" p:v="1&#9;\t2">\r <p:b v=""> x&amp;<![CDATA[<]]>\r\n</p:b>\n<c xmlns=""\n/></a>';
  t.strictSame(
    parseXml(xml),
    element('a', 'urn:a', 0, {
      attributes: { '{urn:p}v': '1\t 2' },
      children: [element('b', 'urn:p', 50, { attributes: { v: '' }, text: ' x&<\n' }), element('c', '', 88)],
    }),
  );
});

t.test('a refusal names the mistake and its place', async (t) => {
  const cases = [
    ['<a>\n<b>\n</a>', 3, 4, 'the end tag </a> does not match b, which opens on line 2, column 1'],
    ['<a>\n<b>', 2, 3, 'it ends inside b, which opens on line 2, column 1'],
    ['<a>\nR & D\n<b/>\n;</a>', 2, 3, 'an & starts no known entity. Write it as &amp;'],
    ['<a v="R&D">\n\n</a>', 1, 8, 'an & starts no known entity. Write it as &amp;'],
    [
      '<a><!-- & -->&aring;</a>',
      1,
      14,
      'the entity &aring; is not defined. Write the character itself, or its number',
    ],
    ['<a>\n<!-- b\n</a>', 2, 1, 'a comment is never closed with -->'],
    ['<a><![CDATA[&\n</a>', 1, 4, 'a CDATA section is never closed with ]]>'],
    ['<a>\n<p:b/></a>', 2, 6, 'the prefix "p" has no xmlns declaration'],
    ['<a xmlns="a b"/>', 1, 14, 'the namespace of xmlns is not a valid URI'],
    ['<a v="1" v="2"/>', 1, 16, 'duplicate attribute: v'],
    ['<a v="1>\n</a>', 2, 1, 'an attribute value holds a <, or lacks its closing quote'],
    ['<a>\x1b</a>', 1, 4, 'XML cannot hold the character U+001B'],
    ['<a/>\n\0', 2, 1, 'XML cannot hold a zero byte'],
    ['{\n"a": "b & c"\n}', 1, 1, 'a start tag was expected, but text comes first'],
    ['<?xml version="1.0"?>\nhello\n<a/>', 2, 1, 'a start tag was expected, but text comes first'],
    ['<a/>\nbye\n\n', 2, 1, 'text follows the root element'],
    ['\n<?xml version="1.0"?><a/>', 2, 6, 'an XML declaration must be at the start of the document'],
  ];
  for (const [xml, line, column, cause] of cases)
    t.equal(refusalOf(xml), `Line ${line}: The XML is not well-formed at column ${column}: ${cause}.`);
  t.equal(refusalOf(' \n'), 'There is no XML: the content is empty.');
  t.equal(refusalOf('\n<!DOCTYPE a [\n<!ENTITY b "c">\n]><a>&b;</a>'), 'Line 2: A DOCTYPE is not allowed.');
  t.equal(refusalOf('<a><b/>\n<b/></a>', 2), 'Line 2: There are more than 2 elements.');
  t.equal(refusalOf('<a><b/></a>', 2), undefined, 'a refusal leaves nothing behind');
});

t.test('a refusal quotes no part of a password', async (t) => {
  const piece = fc.constantFrom(
    ...'<>&;/:="\' \n',
    'Zq',
    'Zq',
    '<Zq',
    '</Zq>',
    '<Zq>',
    '&Zq',
    '<Zq:Zq/>',
    ' xmlns:Zq="',
  );
  const wrappers = fc.constantFrom(
    (password) => `<t xmlns:w="urn:w"><w:Password Type="a">${password}</w:Password></t>`,
    (password) => `<t><Password>${password}`,
    (password) => `<t>&lt;Password&gt;${password}&lt;/Password&gt;</t>`,
  );
  holds(t, 'whatever it holds', [wrappers, fc.array(piece, { maxLength: 8 })], (wrap, pieces) => {
    return !refusalOf(wrap(pieces.join('')))?.includes('Zq');
  });
  t.match(refusalOf('<t><Password>a&b</Password></t>'), /If a password has & or <, escape it/);
  t.match(
    refusalOf('<t><Password>a</Password><b></t>'),
    /does not match b/,
    'other mistakes are told in full',
  );
});
