import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import t from 'tap';
import { parseAnyXml } from '#src/xml/parse-any.js';
import { parsePlainXml } from '#src/xml/parse-plain.js';
import { getDataEnvelope } from '../support/client.js';
import { holds } from '../support/property.js';
import { biti, parties } from '../support/reports.js';

const MAX_ELEMENTS = 10_000;

/** Throws if the quick parser takes what saxes refuses, or reads it differently. Returns whether it took it. */
function agrees(xml, maxElements = MAX_ELEMENTS) {
  const tree = parsePlainXml(xml, maxElements);
  if (tree) deepStrictEqual(tree, parseAnyXml(xml, maxElements));
  return tree !== undefined;
}

const SMALL =
  '<?xml version="1.0" encoding="utf-8"?>\n<p:a p:x="1" xmlns:p="urn:p" xmlns="urn:d">\n <b x=\'2\' y="">t</b> u <c xmlns=""/><d> <![CDATA[<e>]]> </d></p:a>\n';
// prettier-ignore
const SPLINTERS = [
  ...'<>/="\':&;![]?-.1aå \t\n\0\x0b\x7f\x85\xa0\u2028\ufeff\ufffe\uffff😀', ']]>', '&amp;', '&#0;', '<!--c-->', '<?p i?>',
  '&lt;', '&lt', '&;', '&quot;', '&quote;', '&xquot;', '&apos;', '&#13;', '&#xD;', '&#x3c;', '&#X3C;', '&#9;', '&#229;', '&amp;lt;', ']]&gt;',
  '<![CDATA[', '<![CDATA[ ]]>', '<!DOCTYPE a>', '<b/>', '<b>', '</b>', '<p:b/>', '<q:b/>', '<xml:b/>', '<xmlns:b/>', '<xmlns/>',
  ' v="3"', ' v="3" v="4"', ' p:v="3"', 'p:', ' x="3"', ' p:x="3"', ' q:x="3"', ' xmlns:q="urn:p"', ' xmlns:q="urn:p" q:x="3"', ' xmlns:p="urn:q"', ' xmlns:p=""',
  ' xmlns="urn:e"', ' xmlns:q=" urn:q"', ' xmlns:q="a b"', ' xmlns:q="12"', ' xmlns:xml="urn:q"', ' xmlns:xmlns="urn:q"',
  ' xmlns:q="http://www.w3.org/2000/xmlns/"', ' xmlns:q="http://www.w3.org/XML/1998/namespace"', ' p:xmlns="3"',
  ' xml:id="1"', ' xml:lang="fi"', ' __proto__="3"', ' constructor="3"', '<__proto__/>', ' standalone="yes"',
];

t.test('what clients write does not need saxes', async (t) => {
  const request = getDataEnvelope({ user: 'brp1', sender: parties.brp1, role: 'A08' }, { DataFlow: 'IM' });
  t.ok(agrees(request), 'a request');
  t.ok(agrees(biti({ values: [1, 2, 3] })), 'a document');
  const escaped = '<a>&lt;b c=&quot;å&apos;&#34;>&#xD;\n&amp;lt;&lt;/b&gt;</a>';
  t.equal(parsePlainXml(escaped, 1)?.text, '<b c="å\'">\r\n&lt;</b>', 'an escaped document');
  t.ok(agrees(SMALL), 'declarations, both quotes, mixed content and CDATA');
});

t.test('the quick parser gives the tree of saxes, or gives up', async (t) => {
  const variants = [...SMALL].flatMap((_, at) => [
    SMALL.slice(0, at),
    SMALL.slice(0, at) + SMALL.slice(at + 1),
    ...SPLINTERS.map((splinter) => SMALL.slice(0, at) + splinter + SMALL.slice(at)),
  ]);
  const taken = variants.filter((xml) => agrees(xml)).length;
  t.ok(taken > 500 && taken < variants.length / 2, `it takes ${taken} of ${variants.length} single edits`);

  const name = fc.constantFrom('a', 'b', 'p:a', 'p:b', 'q:a', 'a.b-c_1', 'toString');
  const attribute = fc.constantFrom(
    ' x="1"',
    ' v="1"',
    "\ny='>'",
    ' p:x=" 2 "',
    ' xmlns:q="urn:q"',
    ' xmlns="urn:d"',
    ' xmlns=""',
  );
  const text = fc.constantFrom(
    ' ',
    '\n\t',
    '\xa0',
    't',
    ' å ',
    '&#xA;',
    '&lt;😀>&amp;',
    '<![CDATA[]]>',
    '<![CDATA[ ]]>',
    '<![CDATA[<&]]]>',
  );
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(name, fc.uniqueArray(attribute, { maxLength: 3 }), fc.array(tie('part'), { maxLength: 4 }))
      .map(
        ([tag, attributes, parts]) =>
          `<${tag}${attributes.join('')}${parts.length > 0 ? `>${parts.join('')}</${tag}>` : ' />'}`,
      ),
    part: fc.oneof({ maxDepth: 3 }, text, tie('element')),
  }));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...SPLINTERS)), { maxLength: 3 });
  holds(t, 'for any tree, whole or damaged', [element, edits], (inner, changes) => {
    let xml = `<r xmlns:p="urn:p" xmlns:q="urn:p">${inner}</r>`;
    agrees(xml);
    for (const [place, cut, splinter] of changes) {
      const at = place % xml.length;
      agrees((xml = (xml.slice(0, at) + splinter + xml.slice(at + cut)).toWellFormed()));
    }
  });
});

t.test('it keeps the limits', async (t) => {
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  const numbered = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join('');
  const attributed = (count) => `<a${numbered(count, (index) => ` x${index}=""`)}/>`;
  t.strictSame([agrees(nested(64)), agrees(nested(65))], [true, false], 'depth');
  t.strictSame([agrees(attributed(64)), agrees(attributed(65))], [true, false], 'attributes');
  t.strictSame([agrees(nested(3), 3), agrees(nested(3), 2)], [true, false], 'elements');
  t.ok(agrees(`<a>${numbered(2500, (index) => `<b${index}/>`)}</a>`), 'more names than it remembers');
});
