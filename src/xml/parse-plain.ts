// Reads the XML that nearly every client writes, several times faster than saxes. It refuses nothing and explains
// nothing: at whatever is wrong or merely unusual, such as a comment, it gives up and saxes starts over.
/* eslint-disable no-control-regex -- the control characters are those that XML forbids or replaces */
import { NO_ATTRIBUTES, NO_CHILDREN } from './element.js';
import type { Taker, XmlElement } from './element.js';
import { MAX_ATTRIBUTES, MAX_DEPTH } from './tree-limits.js';
import { unescapeUsual } from './unescape.js';
import { isUriReference } from './uri.js';

const MAX_DECLARATIONS = 64;
const MAX_REMEMBERED = 1000;
const MAX_NAMESPACE_LENGTH = 300;

const DECLARATION =
  /<\?xml version=(["'])1\.0\1(?: encoding=(["'])[A-Za-z][\w.-]*\2)?(?: standalone=(["'])(?:yes|no)\3)? ?\?>/y;
const NAME = /[A-Za-z_][\w.-]{0,99}(?::[A-Za-z_][\w.-]{0,99})?/y;
const VALUE = /="[^"<&\0-\x1f\ufffe\uffff]*"|='[^'<&\0-\x1f\ufffe\uffff]*'/y;
const TEXT = /[^<>&\0-\x08\x0b-\x1f\ufffe\uffff]*/y;
const FORBIDDEN = /[\0-\x08\x0b-\x1f\ufffe\uffff]/;
const RESERVED_NAMESPACES = ['http://www.w3.org/XML/1998/namespace', 'http://www.w3.org/2000/xmlns/'];
const [TAB, LINE_FEED, SPACE, LESS, GREATER, SLASH, BANG] = Buffer.from('\t\n <>/!');

/** As the key of a property, a string becomes V8's one copy of that text, which compares with a constant at once. */
const interned = (text: string): string => Object.keys({ [text]: 0 })[0];

/** Remembers what `read` makes of a name or a namespace, since every request has the same few. */
function remembering<T>(read: (text: string) => T): (text: string) => T {
  let known = Object.create(null) as Record<string, T | undefined>;
  let count = 0;
  return (text) => {
    const found = known[text];
    if (found !== undefined) return found;
    if (++count > MAX_REMEMBERED) [known, count] = [Object.create(null) as typeof known, 1];
    return (known[text] = read(text));
  };
}

interface Name {
  whole: string;
  prefix: string;
  local: string;
}

const nameOf = remembering((whole): Name => {
  const [local, prefix = ''] = whole.split(':').reverse().map(interned);
  return { whole: interned(whole), prefix, local };
});

const namespaceOf = remembering(
  (uri) => isUriReference(uri) && uri === uri.trim() && !RESERVED_NAMESPACES.includes(uri) && interned(uri),
);

class PlainParser {
  #at = 0;
  #root: XmlElement | undefined;
  /** The declarations in scope, innermost last. */
  readonly #prefixes = [''];
  readonly #namespaces = [''];
  /** The children so far of all open elements. Each takes its own when it closes, in an array of the right size. */
  readonly #children: XmlElement[] = [];

  constructor(
    private readonly xml: string,
    private elementsLeft: number,
    private readonly take?: Taker,
  ) {}

  document(): XmlElement | undefined {
    this.#skip(DECLARATION);
    if (this.#skipSpace() !== LESS) return undefined;
    const root = this.#element(1);
    this.#skipSpace();
    return this.#at === this.xml.length ? root : undefined;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.xml)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }

  /** Returns the character that it stops at. */
  #skipSpace(): number | undefined {
    const { xml } = this;
    for (let at = this.#at; at < xml.length; at++) {
      const code = xml.charCodeAt(at);
      if (code === SPACE || code === LINE_FEED || code === TAB) continue;
      this.#at = at;
      return code;
    }
    this.#at = xml.length;
    return undefined;
  }

  #name(): Name | undefined {
    const start = this.#at;
    return this.#skip(NAME) ? nameOf(this.xml.slice(start, this.#at)) : undefined;
  }

  #resolve(prefix: string): string | undefined {
    for (let index = this.#prefixes.length - 1; index >= 0; index--)
      if (this.#prefixes[index] === prefix) return this.#namespaces[index];
    return undefined;
  }

  /** `scope` is how many declarations there were before this element's. */
  #declare(prefix: string, uri: string, scope: number): boolean {
    if (prefix === 'xml' || prefix === 'xmlns' || (prefix && !uri)) return false;
    if (this.#prefixes.includes(prefix, scope) || this.#prefixes.length > MAX_DECLARATIONS) return false;
    const namespace = uri.length <= MAX_NAMESPACE_LENGTH && namespaceOf(uri);
    if (namespace === false) return false;
    this.#prefixes.push(prefix);
    this.#namespaces.push(namespace);
    return true;
  }

  /** Reads up to the end of a start tag, and takes its declarations into scope. */
  #attributes(scope: number): XmlElement['attributes'] | undefined {
    let attributes: Record<string, string> | undefined;
    let waiting: [Name, string][] | undefined;
    for (let count = 1; ; count++) {
      const before = this.#at;
      const next = this.#skipSpace();
      if (next === GREATER || next === SLASH) break;
      const name = this.#at > before && count <= MAX_ATTRIBUTES && this.#name();
      const start = this.#at + '="'.length;
      if (!name || !this.#skip(VALUE)) return undefined;
      const value = this.xml.slice(start, this.#at - 1);
      if (name.prefix === 'xmlns' || name.whole === 'xmlns') {
        if (!this.#declare(name.prefix && name.local, value, scope)) return undefined;
      } else if (name.whole === 'v' && !attributes && !waiting) {
        // Nearly every element of a request or a document has this attribute first.
        attributes = { v: value };
      } else (waiting ??= []).push([name, value]);
    }
    if (!waiting) return attributes ?? NO_ATTRIBUTES;
    // Only now, since a prefix may be declared after its use.
    attributes ??= {};
    for (const [{ prefix, local }, value] of waiting) {
      const namespace = prefix && this.#resolve(prefix);
      const key = namespace ? `{${namespace}}${local}` : local;
      if (namespace === undefined || key in attributes) return undefined;
      attributes[key] = value;
    }
    return attributes;
  }

  /** Reads from the `<` of a start tag to the end of its element. */
  #element(depth: number): XmlElement | undefined {
    const offset = this.#at++;
    const scope = this.#prefixes.length;
    const name = this.#name();
    const attributes = name && this.#attributes(scope);
    const namespace = attributes && this.#resolve(name.prefix);
    if (!name || !attributes || namespace === undefined) return undefined;
    if (depth > MAX_DEPTH || --this.elementsLeft < 0) return undefined;
    const element = { name: name.local, namespace, attributes, children: NO_CHILDREN, text: '', offset };
    this.#root ??= element;
    if (this.xml.charCodeAt(this.#at++) === GREATER) {
      if (!this.#content(element, depth) || !this.#passEndName(name)) return undefined;
    }
    if (this.xml.charCodeAt(this.#at++) !== GREATER) return undefined;
    if (this.#prefixes.length > scope) this.#prefixes.length = this.#namespaces.length = scope;
    return element;
  }

  #passEndName({ whole }: Name): boolean {
    const start = this.#at + '</'.length;
    this.#at = start + whole.length;
    return this.xml.startsWith(whole, start);
  }

  /** Reads up to the end tag. White space alone is text only in an element without children. */
  #content(element: XmlElement, depth: number): boolean {
    const { xml } = this;
    const first = this.#children.length;
    for (;;) {
      const start = this.#at;
      const isChildless = this.#children.length === first;
      const isBlank = this.#skipSpace() === LESS;
      if (isChildless || !isBlank) {
        const isPlain = isBlank || (this.#skip(TEXT) && xml[this.#at] === '<');
        const text = isPlain ? xml.slice(start, this.#at) : this.#escapedText(start);
        if (text === undefined) return false;
        if (isChildless || text.trim()) element.text += text;
      }
      const next = xml.charCodeAt(this.#at + 1);
      if (next === SLASH) {
        if (!isChildless) element.children = this.#children.splice(first);
        return true;
      }
      if (next === BANG) {
        if (!this.#cdata(element)) return false;
        continue;
      }
      if (isChildless && !element.text.trim()) element.text = '';
      const child = this.#element(depth + 1);
      if (!child) return false;
      if (!this.take?.(child, element, this.#root as XmlElement)) this.#children.push(child);
    }
  }

  /** Most SOAP libraries send a document as escaped text. */
  #escapedText(start: number): string | undefined {
    this.#at = this.xml.indexOf('<', start);
    if (this.#at < 0) return undefined;
    const text = this.xml.slice(start, this.#at);
    return FORBIDDEN.test(text) || text.includes(']]>') ? undefined : unescapeUsual(text);
  }

  #cdata(element: XmlElement): boolean {
    if (!this.xml.startsWith('<![CDATA[', this.#at)) return false;
    const start = this.#at + '<![CDATA['.length;
    const end = this.xml.indexOf(']]>', start);
    const text = this.xml.slice(start, end);
    if (end < 0 || FORBIDDEN.test(text)) return false;
    element.text += text;
    this.#at = end + ']]>'.length;
    return true;
  }
}

/** The tree that saxes would give, or undefined. The text must have whole characters, and line feeds alone. */
export const parsePlainXml = (xml: string, maxElements: number, take?: Taker): XmlElement | undefined =>
  new PlainParser(xml, maxElements, take).document();
