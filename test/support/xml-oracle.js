import fc from 'fast-check';
import { ParseOption, XmlCData, XmlDocument, XmlElement, XmlParseError, XmlText } from 'libxml2-wasm';
import { XmlError } from '../../build/xml/element.js';
import { parseXml } from '../../build/xml/parse.js';

function treeOf(element) {
  const tree = {
    name: element.name,
    namespace: element.namespaceUri,
    attributes: {},
    children: [],
    text: '',
  };
  for (const { namespaceUri, name, value } of element.attrs)
    tree.attributes[namespaceUri ? `{${namespaceUri}}${name}` : name] = value;
  for (const node of element.find('*|text()')) {
    if (node instanceof XmlElement) tree.children.push(treeOf(node));
    else if (node instanceof XmlText || node instanceof XmlCData) tree.text += node.content;
  }
  return tree;
}

/** White space between children does not count. Nor does U+FEFF, which libxml2's binding drops from the start of a long text. */
const comparable = ({ name, namespace, attributes, children, text }) => ({
  name,
  namespace,
  attributes: { ...attributes },
  children: children.map(comparable),
  text: children.length > 0 ? text.replace(/\s/g, '') : text.replaceAll('\ufeff', ''),
});

/** What libxml2 reads, or undefined if it refuses. */
export function readByLibxml2(xml) {
  // libxml2 takes a zero byte for the end, and accepts a DOCTYPE and a version that XML's grammar does not.
  if (/\0|^\ufeff?<\?xml\s+version\s*=\s*"1\."/.test(xml)) return undefined;
  // In the brackets of a host, it also lets a stray percent sign pass, which RFC 3986 does not.
  if (/xmlns[^=]*="[^"]*\/\/[^"]*\[[^\]"]*%(?![\da-f]{2})/i.test(xml)) return undefined;
  let document;
  try {
    const options = { encoding: 'utf-8', option: ParseOption.XML_PARSE_IGNORE_ENC };
    document = XmlDocument.fromBuffer(Buffer.from(xml), options);
    return document.dtd ? undefined : comparable(treeOf(document.root));
  } catch (error) {
    if (error instanceof XmlParseError) return undefined;
    throw error;
  } finally {
    document?.dispose();
  }
}

/** What the mock reads, or undefined if it refuses. */
export function readByMock(xml) {
  try {
    return comparable(parseXml(xml));
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}

const SAMPLES = [
  '<?xml version="1.0" encoding="utf-8" standalone="yes"?>\n<!-- c --><?p d?>\n<a>t</a>\n<!-- e -->',
  `<p:a xmlns:p="http://u@h:80/a?b#c" xmlns='urn:d'>\n <b p:v="1" v='&lt;&#229;'/>\n <c xmlns="">x&amp;y</c></p:a>`,
  '<a xml:lang="sv"><![CDATA[<b>]]]]><![CDATA[>]]><å ö = "a\tb">&#x1F600;</å ><?q?></a>',
];
// prettier-ignore
const PIECES = [
  ...'<>&;"\'=/?!-[]:#%@.1xX \t\n\r\0\x01\x7f\x85\xa0·\u0300\u2028\ufeff\ufffe\uffffå😀\\{|', '\ud800', '\udc00', '\r\n',
  '<a>', '</a>', '<a/>', '<!--', '-->', '--', '<![CDATA[', ']]>', '<?', '?>', '<?xml version="1.1"?>', '<?XML ?>', '<!DOCTYPE a>',
  '&#0;', '&#1;', '&#9;', '&#13;', '&#xD800;', '&#x110000;', '&#X41;', '&nbsp;', '&amp;', 'xml', 'xmlns', 'xml:', 'p:', 'q:',
  ' v="2"', ' p:v="2"', ' xmlns=""', ' xmlns:p=""', ' xmlns:q="urn:d"', ' xmlns:q="http://u@h:80/a?b#c" q:v="3"', ' xmlns:xml="urn:d"',
  ' xmlns:xmlns="urn:d"', ' xmlns:q="http://www.w3.org/XML/1998/namespace"', ' xmlns="http://www.w3.org/2000/xmlns/"',
  ' xml:space="no"', ' xml:id="i"', ' xml:id="1"', ' __proto__="1"',
];

/** Small documents that use all of XML's syntax, each with a few characters put in or taken out. */
export const damagedXml = fc
  .tuple(
    fc.constantFrom(...SAMPLES),
    fc.array(fc.tuple(fc.nat(130), fc.nat(2), fc.option(fc.constantFrom(...PIECES), { nil: '' })), {
      minLength: 1,
      maxLength: 3,
    }),
  )
  .map(([sample, edits]) =>
    edits.reduce((xml, [where, cut, piece]) => {
      const at = where % (xml.length + 1);
      return xml.slice(0, at) + piece + xml.slice(at + cut);
    }, sample),
  );
