import { XmlError } from './element.js';
import type { XmlElement } from './element.js';

export const MAX_DEPTH = 64;
export const MAX_ATTRIBUTES = 64;

type Scope = Record<string, string | undefined>;

const NAMED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const ROOT_SCOPE: Scope = { '': '', xml: 'http://www.w3.org/XML/1998/namespace' };
const NO_ATTRIBUTES = Object.freeze({});
const NAME = /[^\s/>]+/y;
const ATTRIBUTE = /\s+([^\s=/>]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;

function resolveReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(#?)(x?)(\w+);/g, (_, numeric: string, hex: string, name: string) =>
    numeric ? String.fromCodePoint(parseInt(name, hex ? 16 : 10)) : NAMED[name],
  );
}

/**
 * Builds the tree of XML that has passed the gate, so nothing here checks its form. It stands in for
 * fast-xml-parser, which resolves no namespaces and is several times slower: see docs/performance.md.
 */
export function buildTree(source: string, maxElements: number): XmlElement {
  const xml = source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
  const top: XmlElement = { name: '', namespace: '', attributes: {}, children: [], text: '', line: 0 };
  const open = [top];
  const scopes = [ROOT_SCOPE];
  let count = 0;
  let line = 1;
  let nextBreak = xml.indexOf('\n');

  for (let position = 0, start; (start = xml.indexOf('<', position)) >= 0;) {
    const parent = open[open.length - 1];
    const marker = xml[start + 1];
    if (start > position) {
      const text = xml.slice(position, start);
      if (parent.children.length === 0 || text.trim()) parent.text += resolveReferences(text);
    }
    if (marker === '/') {
      open.pop();
      scopes.pop();
      position = xml.indexOf('>', start) + 1;
      continue;
    }
    if (marker === '?' || marker === '!') {
      const closer = marker === '?' ? '?>' : xml[start + 2] === '-' ? '-->' : ']]>';
      const end = xml.indexOf(closer, start + (closer === '-->' ? 4 : 2));
      if (closer === ']]>') parent.text += xml.slice(start + '<![CDATA['.length, end);
      position = end + closer.length;
      continue;
    }

    for (; nextBreak >= 0 && nextBreak < start; nextBreak = xml.indexOf('\n', nextBreak + 1)) line++;
    if (++count > maxElements) throw new XmlError(`There are more than ${maxElements} elements`, line);
    if (open.length > MAX_DEPTH) throw new XmlError(`Elements nest deeper than ${MAX_DEPTH} levels`, line);

    NAME.lastIndex = start + 1;
    NAME.test(xml);
    const tag = xml.slice(start + 1, NAME.lastIndex);
    let scope = scopes[scopes.length - 1];
    let pairs: [string, string][] | undefined;
    position = ATTRIBUTE.lastIndex = NAME.lastIndex;
    for (let match, seen = 0; xml[position] !== '>' && (match = ATTRIBUTE.exec(xml));) {
      if (++seen > MAX_ATTRIBUTES)
        throw new XmlError(`${tag} has more than ${MAX_ATTRIBUTES} attributes`, line);
      position = ATTRIBUTE.lastIndex;
      const name = match[1];
      const value = resolveReferences((match[2] ?? match[3]).replace(/[\t\n]/g, ' '));
      if (name === 'xmlns' || name.startsWith('xmlns:')) scope = { ...scope, [name.slice(6)]: value };
      else (pairs ??= []).push([name, value]);
    }
    const attributes: Record<string, string> = pairs ? {} : NO_ATTRIBUTES;
    for (const [name, value] of pairs ?? []) {
      const colon = name.indexOf(':');
      attributes[colon < 0 ? name : `{${scope[name.slice(0, colon)]}}${name.slice(colon + 1)}`] = value;
    }
    const colon = tag.indexOf(':');
    const namespace = scope[colon < 0 ? '' : tag.slice(0, colon)] ?? '';
    const element = { name: tag.slice(colon + 1), namespace, attributes, children: [], text: '', line };
    if (parent.children.push(element) === 1 && !parent.text.trim()) parent.text = '';
    position = xml.indexOf('>', position) + 1;
    if (xml[position - 2] !== '/') {
      open.push(element);
      scopes.push(scope);
    }
  }
  return top.children[0];
}
