// The message selectors of JMS (section 3.8.1), which AMQP clients in every language send as a filter.
import { quote } from '../../text/suggest.js';

export const MAX_SELECTOR_LENGTH = 10_000;
const MAX_DEPTH = 50;

/** Undefined is SQL's NULL, and the truth value "unknown". */
export type SelectorValue = string | number | boolean | undefined;
export type SelectorFields = ReadonlyMap<string, SelectorValue>;
export type Selector = (fields: SelectorFields) => boolean;

type Expression = (fields: SelectorFields) => SelectorValue;
type Operation = (a: SelectorValue, b: SelectorValue) => SelectorValue;

export class SelectorError extends Error {}

const TOKENS =
  /'(?:[^']|'')*'|"[^"]*"|0x[\da-f]+l?|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[lfd]?|[\p{L}_$][\p{L}\d_$]*|<>|<=|>=|\S/giu;
const KEYWORDS = /^(and|or|not|between|in|like|escape|is|null|true|false)$/i;

const not = (value: SelectorValue): SelectorValue => (typeof value === 'boolean' ? !value : undefined);
const and: Operation = (a, b) =>
  a === false || b === false ? false : (a === true && b === true) || undefined;
const or: Operation = (a, b) => not(and(not(a), not(b)));

/** Values of different types are neither equal nor unequal. */
const equality =
  (wanted: boolean): Operation =>
  (a, b) =>
    a === undefined || b === undefined ? undefined : typeof a === typeof b && (a === b) === wanted;
const ordering =
  (holds: (a: number, b: number) => boolean): Operation =>
  (a, b) =>
    a === undefined || b === undefined
      ? undefined
      : typeof a === 'number' && typeof b === 'number' && holds(a, b);
const arithmetic =
  (result: (a: number, b: number) => number): Operation =>
  (a, b) =>
    typeof a === 'number' && typeof b === 'number' ? result(a, b) : undefined;

const COMPARISONS = {
  '=': equality(true),
  '<>': equality(false),
  '<': ordering((a, b) => a < b),
  '<=': ordering((a, b) => a <= b),
  '>': ordering((a, b) => a > b),
  '>=': ordering((a, b) => a >= b),
};
const SUMS = { '+': arithmetic((a, b) => a + b), '-': arithmetic((a, b) => a - b) };
const PRODUCTS = { '*': arithmetic((a, b) => a * b), '/': arithmetic((a, b) => a / b) };

/** Follows all ways through the pattern at once, since a regular expression could take exponential time. */
function isLike(text: string, pattern: string, escape?: string): boolean {
  const letters = [...text];
  let reached = Array.from({ length: letters.length + 1 }, (_, length) => length === 0);
  let isEscaped = false;
  for (const sign of pattern) {
    const isLiteral: boolean = isEscaped;
    isEscaped = !isLiteral && sign === escape;
    if (isEscaped) continue;
    const before = reached;
    const shortest = before.indexOf(true);
    if (shortest < 0) return false;
    reached = before.map((_, length) =>
      sign === '%' && !isLiteral
        ? length >= shortest
        : length > 0 && before[length - 1] && ((sign === '_' && !isLiteral) || sign === letters[length - 1]),
    );
  }
  return reached[letters.length];
}

class Parser {
  readonly #tokens: string[];
  #position = 0;
  #depth = 0;

  constructor(text: string) {
    this.#tokens = text.match(TOKENS) ?? [];
  }

  whole(): Expression {
    const expression = this.#condition();
    if (this.#position < this.#tokens.length) this.#fail('AND, OR or the end');
    return expression;
  }

  #condition(): Expression {
    return this.#chain({ OR: or }, () => this.#chain({ AND: and }, () => this.#negation()));
  }

  #negation(): Expression {
    if (!this.#take('NOT')) return this.#comparison();
    const operand = this.#nested(() => this.#negation());
    return (fields) => not(operand(fields));
  }

  #comparison(): Expression {
    const left = this.#sum();
    const compare = this.#operator(COMPARISONS);
    if (compare) {
      const right = this.#sum();
      return (fields) => compare(left(fields), right(fields));
    }
    const isNullTest = this.#take('IS');
    const isNegated = this.#take('NOT');
    if (isNullTest) {
      this.#expect('NULL');
      return (fields) => (left(fields) === undefined) !== isNegated;
    }
    const test = this.#membership(left);
    if (!isNegated) return test ?? left;
    return test ? (fields) => not(test(fields)) : this.#fail('BETWEEN, IN or LIKE');
  }

  #membership(left: Expression): Expression | undefined {
    const onText =
      (holds: (text: string) => boolean): Expression =>
      (fields) => {
        const value = left(fields);
        return value === undefined ? undefined : typeof value === 'string' && holds(value);
      };
    if (this.#take('BETWEEN')) {
      const low = this.#sum();
      this.#expect('AND');
      const high = this.#sum();
      return (it) => and(COMPARISONS['>='](left(it), low(it)), COMPARISONS['<='](left(it), high(it)));
    }
    if (this.#take('IN')) {
      this.#expect('(');
      const texts = new Set([this.#text()]);
      while (this.#take(',')) texts.add(this.#text());
      this.#expect(')');
      return onText((text) => texts.has(text));
    }
    if (!this.#take('LIKE')) return undefined;
    const pattern = this.#text();
    const escape = this.#take('ESCAPE') ? this.#text() : undefined;
    if (escape !== undefined && [...escape].length !== 1)
      throw new SelectorError('ESCAPE takes a single character');
    return onText((text) => isLike(text, pattern, escape));
  }

  #sum(): Expression {
    return this.#chain(SUMS, () => this.#chain(PRODUCTS, () => this.#operand()));
  }

  #operand(): Expression {
    const sign = this.#operator(SUMS);
    if (sign) {
      const operand = this.#nested(() => this.#operand());
      return (fields) => sign(0, operand(fields));
    }
    if (this.#take('(')) {
      const inner = this.#nested(() => this.#condition());
      this.#expect(')');
      return inner;
    }
    if (this.#take('TRUE')) return () => true;
    if (this.#take('FALSE')) return () => false;
    const token = this.#next;
    if (token.startsWith("'")) {
      const text = this.#text();
      return () => text;
    }
    const isNumber = /^\.?\d/.test(token);
    if (!isNumber && (!/^([\p{L}_$]|".)/u.test(token) || KEYWORDS.test(token)))
      this.#fail('a name or a value');
    this.#position++;
    if (!isNumber) return (fields) => fields.get(token.replaceAll('"', ''));
    const number = Number(token.replace(/^0x/i.test(token) ? /l$/i : /[lfd]$/i, ''));
    return () => number;
  }

  #chain(operations: Record<string, Operation>, operand: () => Expression): Expression {
    const first = operand();
    const rest: [Operation, Expression][] = [];
    for (let apply; (apply = this.#operator(operations));) rest.push([apply, operand()]);
    if (rest.length === 0) return first;
    return (fields) => rest.reduce((value, [apply, next]) => apply(value, next(fields)), first(fields));
  }

  #nested(parse: () => Expression): Expression {
    if (++this.#depth > MAX_DEPTH) throw new SelectorError(`it is nested more than ${MAX_DEPTH} deep`);
    const expression = parse();
    this.#depth--;
    return expression;
  }

  #text(): string {
    const token = this.#next;
    if (!/^'.*'$/s.test(token)) this.#fail('a text between single quotes');
    this.#position++;
    return token.slice(1, -1).replaceAll("''", "'");
  }

  #operator(operations: Record<string, Operation>): Operation | undefined {
    return Object.entries(operations).find(([word]) => this.#take(word))?.[1];
  }

  get #next(): string {
    return this.#tokens.at(this.#position) ?? '';
  }

  #take(word: string): boolean {
    const isNext = this.#next.toUpperCase() === word;
    if (isNext) this.#position++;
    return isNext;
  }

  #expect(word: string): void {
    if (!this.#take(word)) this.#fail(word);
  }

  #fail(wanted: string): never {
    throw new SelectorError(`it has ${this.#next ? quote(this.#next) : 'ended'} where ${wanted} should come`);
  }
}

/** Throws a SelectorError that says what is wrong. An empty selector takes every message. */
export function parseSelector(text: string): Selector {
  if (text.length > MAX_SELECTOR_LENGTH)
    throw new SelectorError(`it is longer than ${MAX_SELECTOR_LENGTH} characters`);
  if (text.trim() === '') return () => true;
  const expression = new Parser(text).whole();
  return (fields) => expression(fields) === true;
}
