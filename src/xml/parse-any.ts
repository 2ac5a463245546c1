import { SaxesParser } from 'saxes';
import type { SaxesAttributeNS, SaxesTagNS } from 'saxes';
import { NO_ATTRIBUTES, NO_CHILDREN, XmlError } from './element.js';
import type { Taker, XmlElement } from './element.js';
import { explainSyntaxError } from './syntax-error.js';
import { MAX_ATTRIBUTES, MAX_DEPTH } from './tree-limits.js';
import { isUriReference } from './uri.js';

const FEW_ELEMENTS = 500;
const MAX_SHARED_NAMES = 1000;

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const OPTIONS = { xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true } as const;
/** What a name may hold, but not start with. */
// eslint-disable-next-line no-misleading-character-class -- the combining marks are meant one by one
const NO_NAME_START = /^[\d.\-\u00b7\u0300-\u036f\u203f\u2040]/;
const ID = /^ *[\p{L}_][\p{L}\p{Nd}\p{Mn}_.\u00b7-]{0,999} *$/u;

/** Builds a tree from the events of saxes, and adds the few checks of XML's form that saxes leaves out. */
class TreeParser extends SaxesParser<typeof OPTIONS> {
  #xml = '';
  #elementsLeft = 0;
  #maxElements = 0;
  #take: Taker | undefined;
  #lastClosed: XmlElement | undefined;
  readonly #open: XmlElement[] = [];
  /** The children so far of all open elements. Each takes its own when it closes, in an array of the right size. */
  readonly #children: XmlElement[] = [];
  readonly #firstChild: number[] = [];
  readonly #names = new Map<string, string>();
  readonly #attributes: SaxesAttributeNS[] = [];
  readonly #ids = new Set<string>();
  #tagOffset = 0;
  /** The offsets after the last two tags or sections. What has gone wrong lies beyond one of them. */
  #passed = 0;
  #passedBefore = 0;

  constructor() {
    super(OPTIONS);
    // saxes has read the `<`, the name and the character after it.
    this.on('opentagstart', ({ name }) => (this.#tagOffset = this.position - name.length - 2));
    this.on('attribute', (attribute) => this.#addAttribute(attribute));
    this.on('opentag', (tag) => this.#openElement(tag));
    this.on('closetag', () => this.#closeElement());
    this.on('text', (text) => {
      const parent = this.#open.at(-1);
      if (parent && (this.#isChildless() || text.trim())) parent.text += text;
    });
    this.on('cdata', (text) => {
      this.#open[this.#open.length - 1].text += text;
      this.#pass();
    });
    this.on('processinginstruction', ({ body }) => {
      if (body && !/\s/.test(this.#xml[this.position - body.length - 3]))
        this.fail('disallowed character in processing instruction name.');
    });
    this.on('doctype', () => {
      throw new XmlError('A DOCTYPE is not allowed', this.#xml.indexOf('<!DOCTYPE'));
    });
  }

  parse(xml: string, maxElements: number, take?: Taker): XmlElement {
    this.#xml = xml;
    this.#take = take;
    this.#elementsLeft = this.#maxElements = maxElements;
    this.#passed = this.#passedBefore = 0;
    this.write(xml).close();
    const root = this.#children.pop() as XmlElement;
    this.#ids.clear();
    this.#xml = '';
    this.#names.clear();
    this.#lastClosed = this.#take = undefined;
    return root;
  }

  override fail(message: string): never {
    // saxes closes an element before it compares the names.
    const isMismatch = message === 'unexpected close tag.';
    throw explainSyntaxError(message, {
      xml: this.#xml,
      from: isMismatch ? this.#passedBefore : this.#passed,
      to: Math.min(this.position, this.#xml.length),
      open: isMismatch ? this.#lastClosed : this.#open.at(-1),
    });
  }

  #pass(): void {
    this.#passedBefore = this.#passed;
    this.#passed = this.position;
  }

  #checkName({ name, prefix, local }: SaxesTagNS | SaxesAttributeNS): void {
    if (prefix && NO_NAME_START.test(local)) this.fail(`malformed name: ${name}.`);
  }

  #addAttribute(attribute: SaxesAttributeNS): void {
    if (this.#attributes.push(attribute) > MAX_ATTRIBUTES)
      throw new XmlError(`An element has more than ${MAX_ATTRIBUTES} attributes`, this.#tagOffset);
    this.#checkName(attribute);
    const { name, prefix, value } = attribute;
    if ((name === 'xmlns' || prefix === 'xmlns') && !isUriReference(value))
      this.fail(`the namespace of ${name} is not a valid URI.`);
    if (name === 'xml:id' && (!ID.test(value) || this.#ids.size === this.#ids.add(value).size))
      this.fail('an xml:id must be a name, and unique.');
  }

  #takeAttributes(): XmlElement['attributes'] {
    if (this.#attributes.length === 0) return NO_ATTRIBUTES;
    const attributes: Record<string, string> = {};
    for (const { uri, local, value } of this.#attributes) {
      if (uri !== XMLNS) attributes[uri ? `{${uri}}${local}` : local] = value;
    }
    while (this.#attributes.pop());
    return attributes;
  }

  #openElement(tag: SaxesTagNS): void {
    const offset = this.#tagOffset;
    if (--this.#elementsLeft < 0)
      throw new XmlError(`There are more than ${this.#maxElements} elements`, offset);
    if (this.#open.length >= MAX_DEPTH)
      throw new XmlError(`Elements nest deeper than ${MAX_DEPTH} levels`, offset);
    this.#checkName(tag);
    const element: XmlElement = {
      name: this.#shared(tag.local),
      namespace: tag.uri,
      attributes: this.#takeAttributes(),
      children: NO_CHILDREN,
      text: '',
      offset,
    };
    const parent = this.#open.at(-1);
    if (parent?.text && this.#isChildless() && !parent.text.trim()) parent.text = '';
    this.#firstChild.push(this.#children.push(element));
    this.#open.push(element);
    this.#pass();
  }

  #closeElement(): void {
    const element = (this.#lastClosed = this.#open.pop() as XmlElement);
    const first = this.#firstChild.pop() as number;
    if (this.#children.length > first) element.children = this.#children.splice(first);
    const parent = this.#open.at(-1);
    if (parent && this.#take?.(element, parent, this.#open[0])) this.#children.pop();
    this.#pass();
  }

  #isChildless(): boolean {
    return this.#children.length === this.#firstChild.at(-1);
  }

  /** One string for each name, however often it occurs. */
  #shared(name: string): string {
    // It saves memory and costs time, so a small request does without.
    if (this.#maxElements - this.#elementsLeft < FEW_ELEMENTS) return name;
    const known = this.#names.get(name);
    if (known === undefined && this.#names.size < MAX_SHARED_NAMES) this.#names.set(name, name);
    return known ?? name;
  }
}

// Making a parser costs as much as reading a small request. One that has failed is not used again.
let idle: TreeParser | undefined;

/** Reads whatever XML allows, and explains what it does not. The text must have whole characters, and line feeds alone. */
export function parseAnyXml(xml: string, maxElements: number, take?: Taker): XmlElement {
  const parser = idle ?? new TreeParser();
  idle = undefined;
  const root = parser.parse(xml, maxElements, take);
  idle = parser;
  return root;
}
