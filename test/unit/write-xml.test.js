import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import t from 'tap';
import { writeXml } from '../../build/xml/write-document.js';
import { node } from '../../build/xml/write.js';
import { holds } from '../support/property.js';

t.test('a document keeps its prefixes and its default namespace', async (t) => {
  const content = [
    node('p:b', [node('c', '1')]),
    undefined,
    node('d', [node('p:e', undefined, { v: undefined })]),
  ];
  t.equal(
    writeXml(node('a', content, { xmlns: 'urn:a', 'xmlns:p': 'urn:p' })),
    '<?xml version="1.0" encoding="utf-8"?>\n<a xmlns="urn:a" xmlns:p="urn:p">\n  <p:b>\n    <c>1</c>\n  </p:b>\n  <d>\n    <p:e />\n  </d>\n</a>\n',
  );
});

t.test("a user's text stays text", async (t) => {
  const piece = fc.constantFrom(
    ...'<>&"\';# \t\r\naå😀\0\x1b',
    '&amp;',
    '&foo;',
    '&#10;',
    '&lt;',
    ']]>',
    '<!--',
  );
  holds(t, 'in an attribute and in an element', [fc.string({ unit: piece })], (text) => {
    const document = XmlDocument.fromString(writeXml(node('a', text, { v: text })));
    const read = [document.root.attr('v').value, document.root.content];
    document.dispose();
    const expected = text.replaceAll('\0', '\ufffd').replaceAll('\x1b', '\ufffd');
    return read.every((each) => each === expected);
  });
});
