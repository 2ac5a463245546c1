import type { Path } from './source.js';

// The yaml library takes seconds and hundreds of megabytes for a large market. This reads JSON, and the YAML that
// most files keep to. It refuses nothing: whatever is unusual or wrong, it leaves to the library.

const MAX_DEPTH = 16;
const MAX_KEY_LENGTH = 1000;

const UNUSUAL_CHARACTER = /[^\t\n\r\x20-\x7e\xa0-\ufefe\uff00-\ufffd]|\r(?!\n)/;
const DOCUMENT_START = /(?: *(?:#.*)?\r?\n)*--- *(?=\r?\n)/y;
const COMMENT = /#[^\r\n]*/y;
const DOUBLE_QUOTED = /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/y;
const SINGLE_QUOTED = /'[^'\r\n]*(?:''[^'\r\n]*)*'/y;
const NULL = /^(?:~|null|Null|NULL)$/;
/** A merge, and the keys that have messages of their own. */
const UNUSUAL_KEY = /^(?:<<$|__proto__$|password[\s:=])/i;

/** Text without quotes, on one line. It ends before a comment, a colon with a space, or one of `stops`. */
function unquoted(stops: string): RegExp {
  const inner = `[^ \\t\\r\\n:${stops}]`;
  const first = `(?!\\.\\.\\.)-?[^-?:,[\\]{}#&*!|>'"%@\` \\t\\r\\n]`;
  return new RegExp(`${first}${inner}*(?:(?::+| +(?!#))${inner}+)*`, 'y');
}
const UNQUOTED_IN_BLOCK = unquoted('');
const UNQUOTED_IN_FLOW = unquoted(',[\\]{}');

type Mapping = Record<string, unknown>;

class NotPlain extends Error {}

function need(condition: boolean): asserts condition {
  if (!condition) throw new NotPlain();
}

/** Each key and list item in the order of the text, with its depth and its line. */
class Outline {
  firstLine = 1;
  readonly #steps: (string | number)[] = [];
  readonly #depths: number[] = [];
  readonly #lines: number[] = [];

  add(step: string | number, depth: number, line: number): void {
    this.#steps.push(step);
    this.#depths.push(depth);
    this.#lines.push(line);
  }

  lineOf(path: Path): number {
    let [line, depth] = [this.firstLine, 0];
    for (let at = 0; depth < path.length && this.#depths[at] >= depth; at++) {
      if (this.#depths[at] > depth) continue;
      const step = this.#steps[at];
      if (step === path[depth] || step === String(path[depth])) [line, depth] = [this.#lines[at], depth + 1];
    }
    return line;
  }
}

class Reader {
  #at = 0;
  #line = 1;
  #lineStart = 0;

  constructor(
    private readonly text: string,
    private readonly outline: Outline,
  ) {}

  document(): unknown {
    this.#line += (this.#match(DOCUMENT_START) ?? '').split('\n').length - 1;
    this.#skipBlank();
    this.outline.firstLine = this.#line;
    const data = this.#blockNode(-1, 0);
    need(this.#column < 0);
    return data;
  }

  get #next(): string {
    return this.text.charAt(this.#at);
  }

  /** The end of the text is less indented than anything in it. */
  get #column(): number {
    return this.#at < this.text.length ? this.#at - this.#lineStart : -1;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    return pattern.test(this.text) ? this.text.slice(this.#at, (this.#at = pattern.lastIndex)) : undefined;
  }

  #take(character: string): boolean {
    if (this.#next !== character) return false;
    this.#at++;
    return true;
  }

  #isBlankAt(at: number): boolean {
    return ' \r\n'.includes(this.text.charAt(at));
  }

  /** Passes spaces, line ends and comments. Only JSON may be indented with tabs. */
  #skipBlank(andTabs = false): void {
    for (;;) {
      const next = this.#next;
      if (next === ' ' || next === '\r' || (andTabs && next === '\t')) this.#at++;
      else if (next === '#' && this.#isBlankAt(this.#at - 1)) this.#match(COMMENT);
      else if (next !== '\n') return;
      else {
        this.#line++;
        this.#lineStart = ++this.#at;
      }
    }
  }

  #quoted(): string | undefined {
    if (this.#next === "'") return this.#match(SINGLE_QUOTED)?.slice(1, -1).replaceAll("''", "'");
    const text = this.#next === '"' ? this.#match(DOUBLE_QUOTED) : undefined;
    if (!text?.includes('\\')) return text?.slice(1, -1);
    // Python writes å as \xE5.
    return JSON.parse(text.replace(/\\./g, (escape) => (escape === '\\x' ? '\\u00' : escape))) as string;
  }

  #scalar(pattern: RegExp): string | null {
    const quoted = this.#quoted();
    const text = quoted ?? this.#match(pattern);
    need(text !== undefined);
    return quoted === undefined && NULL.test(text) ? null : text;
  }

  /** Takes a key with its colon, if one is next. */
  #key(pattern: RegExp): string | undefined {
    const start = this.#at;
    const quoted = this.#quoted();
    const key = quoted ?? this.#match(pattern);
    while (this.#next === ' ') this.#at++;
    const mayTouchValue = quoted !== undefined && pattern === UNQUOTED_IN_FLOW;
    if (this.#at - start < MAX_KEY_LENGTH && this.#take(':') && (mayTouchValue || this.#isBlankAt(this.#at)))
      return key;
    this.#at = start;
    return undefined;
  }

  #newKey(mapping: Mapping, pattern: RegExp, depth: number): string {
    const key = this.#key(pattern);
    need(key !== undefined && !Object.hasOwn(mapping, key) && !UNUSUAL_KEY.test(key));
    this.outline.add(key, depth, this.#line);
    return key;
  }

  #isAtItem(): boolean {
    return this.#next === '-' && this.#isBlankAt(this.#at + 1);
  }

  /** Like the three below, it stops at the first text of a later line. `indent` is that of its parent. */
  #blockNode(indent: number, depth: number): unknown {
    need(depth < MAX_DEPTH);
    if (this.#isAtItem()) return this.#blockList(depth);
    const start = this.#at;
    const isMapping = this.#key(UNQUOTED_IN_BLOCK) !== undefined;
    this.#at = start;
    return isMapping ? this.#blockMapping(depth) : this.#restOfLine(indent, depth);
  }

  #blockList(depth: number): unknown[] {
    const list: unknown[] = [];
    const indent = this.#column;
    while (this.#column === indent && this.#isAtItem()) {
      this.#at++;
      this.#skipBlank();
      need(this.#column > indent);
      this.outline.add(list.length, depth, this.#line);
      list.push(this.#blockNode(indent, depth + 1));
    }
    need(this.#column <= indent);
    return list;
  }

  #blockMapping(depth: number): Mapping {
    const mapping: Mapping = {};
    const indent = this.#column;
    while (this.#column === indent) {
      const key = this.#newKey(mapping, UNQUOTED_IN_BLOCK, depth);
      const line = this.#line;
      this.#skipBlank();
      const isBelow = this.#column > indent || (this.#column === indent && this.#isAtItem());
      if (!isBelow) mapping[key] = null;
      else if (this.#line === line) mapping[key] = this.#restOfLine(indent, depth + 1);
      else mapping[key] = this.#blockNode(indent, depth + 1);
    }
    need(this.#column < indent);
    return mapping;
  }

  #restOfLine(indent: number, depth: number): unknown {
    const value = this.#flowNode(indent, depth, UNQUOTED_IN_BLOCK);
    const line = this.#line;
    this.#skipBlank();
    need(this.#line > line || this.#column < 0);
    return value;
  }

  #flowNode(indent: number, depth: number, pattern = UNQUOTED_IN_FLOW): unknown {
    need(depth < MAX_DEPTH);
    if (this.#take('[')) return this.#flowList(indent, depth);
    return this.#take('{') ? this.#flowMapping(indent, depth) : this.#scalar(pattern);
  }

  #skipInFlow(indent: number): void {
    this.#skipBlank(indent < 0);
    need(this.#column > indent);
  }

  /** Passes the comma after an item, unless that was the last. */
  #endItem(indent: number, bracket: string): void {
    this.#skipInFlow(indent);
    need(this.#next === bracket || this.#take(','));
    this.#skipInFlow(indent);
  }

  #flowList(indent: number, depth: number): unknown[] {
    const list: unknown[] = [];
    for (this.#skipInFlow(indent); !this.#take(']'); this.#endItem(indent, ']')) {
      this.outline.add(list.length, depth, this.#line);
      list.push(this.#flowNode(indent, depth + 1));
    }
    return list;
  }

  #flowMapping(indent: number, depth: number): Mapping {
    const mapping: Mapping = {};
    for (this.#skipInFlow(indent); !this.#take('}'); this.#endItem(indent, '}')) {
      const key = this.#newKey(mapping, UNQUOTED_IN_FLOW, depth);
      this.#skipInFlow(indent);
      const isUnquotedPassword = key === 'password' && !`"'`.includes(this.#next);
      mapping[key] = this.#flowNode(indent, depth + 1);
      // What touches its comma may be the rest of it, which no message may name.
      need(!isUnquotedPassword || this.#next !== ',' || this.#isBlankAt(this.#at + 1));
    }
    return mapping;
  }
}

export interface PlainYaml {
  data: unknown;
  /** The line of a path, or of the nearest parent that was written. */
  lineOf(path: Path): number;
}

/** Gives what the library would, with every value but null as text, or else undefined. */
export function readPlainYaml(text: string): PlainYaml | undefined {
  if (UNUSUAL_CHARACTER.test(text)) return undefined;
  const outline = new Outline();
  try {
    return { data: new Reader(text, outline).document(), lineOf: (path) => outline.lineOf(path) };
  } catch (error) {
    // The others are an escape that JSON lacks, and a value too long for a regular expression.
    if (error instanceof NotPlain || error instanceof SyntaxError || error instanceof RangeError)
      return undefined;
    throw error;
  }
}
