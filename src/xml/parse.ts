import { ParseOption, XmlDocument, XmlParseError } from 'libxml2-wasm';
import { XmlError } from './element.js';
import type { XmlElement } from './element.js';
import { MAX_DEPTH, buildTree } from './tree.js';

/** Enough for 50 MB of the tersest series. */
export const MAX_ELEMENTS = 4_000_000;

const OPTIONS = {
  // The text is already decoded, whatever its declaration says.
  encoding: 'utf-8',
  option:
    ParseOption.XML_PARSE_IGNORE_ENC |
    ParseOption.XML_PARSE_NONET |
    ParseOption.XML_PARSE_NO_XXE |
    ParseOption.XML_PARSE_NOBLANKS |
    ParseOption.XML_PARSE_COMPACT |
    ParseOption.XML_PARSE_BIG_LINES |
    ParseOption.XML_PARSE_HUGE,
};

// The parser copies its input, so short ones share a buffer. A character takes at most three bytes.
const scratch = Buffer.allocUnsafeSlow(64 * 1024);
const bytesOf = (xml: string): Buffer =>
  3 * xml.length <= scratch.length ? scratch.subarray(0, scratch.write(xml)) : Buffer.from(xml);

const lineAt = (xml: string, offset: number): number => xml.slice(0, offset).split('\n').length;

// Refused before the parser sees it, so that no entity is ever declared.
function refuseDoctype(xml: string): void {
  let start = xml.indexOf('<');
  while (start >= 0 && (xml.startsWith('<?', start) || xml.startsWith('<!--', start))) {
    const end = xml[start + 1] === '?' ? xml.indexOf('?>', start + 2) : xml.indexOf('-->', start + 4);
    start = end < 0 ? -1 : xml.indexOf('<', end);
  }
  if (xml.startsWith('<!DOCTYPE', start)) throw new XmlError('A DOCTYPE is not allowed', lineAt(xml, start));
}

function explain(error: XmlParseError, xml: string): XmlError {
  const { message = 'There is no XML', line } = error.details.find(({ level }) => level > 1) ?? {};
  if (/excessive depth/i.test(message))
    return new XmlError(`Elements nest deeper than ${MAX_DEPTH} levels`, line);
  // The parser's messages quote the input, which here could be part of a password.
  if (line && /[<:]Password\b/i.test(xml.split('\n', line).slice(-3).join(''))) {
    const kind = /^[A-Za-z ]+?(?=[^A-Za-z ]| [^a-z]|mismatch)/.exec(message)?.[0].trim() ?? 'a syntax error';
    return new XmlError(`The XML is not well-formed (${kind}). If a password has & or <, escape it`, line);
  }
  return new XmlError(`The XML is not well-formed: ${message.trim().split('\n')[0].slice(0, 200)}`, line);
}

/** The gate: opens well-formed XML with sound namespaces, and throws XmlError on any other. */
export function openDocument(xml: string, url?: string): XmlDocument {
  if (!/\S/.test(xml)) throw new XmlError('There is no XML: the content is empty');
  // The parser takes a zero byte for the end of the input.
  if (xml.includes('\0')) throw new XmlError('XML cannot hold a zero byte', lineAt(xml, xml.indexOf('\0')));
  refuseDoctype(xml);
  try {
    return XmlDocument.fromBuffer(bytesOf(xml), { ...OPTIONS, url });
  } catch (error) {
    throw error instanceof XmlParseError ? explain(error, xml) : error;
  }
}

export function withDocument<T>(xml: string, use: (document: XmlDocument) => T): T {
  const document = openDocument(xml);
  try {
    return use(document);
  } finally {
    document.dispose();
  }
}

export function parseXml(xml: string, maxElements: number = MAX_ELEMENTS): XmlElement {
  return withDocument(xml, () => buildTree(xml, maxElements));
}
