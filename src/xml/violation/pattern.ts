// Puts the pattern of a schema into words, and finds values that fit it.
import { listOf } from '../../text/suggest.js';

/** One of `characters`, or else one of `branches`, from `min` to `max` times. */
interface Piece {
  source: string;
  characters?: string;
  branches?: Piece[][];
  min: number;
  max: number;
}

const MAX_CHOICES = 24;
const MAX_REPEATS = 100;
const DIGITS = '1234567890';
const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const SMALL = CAPITALS.toLowerCase();
const PRINTABLE = `${CAPITALS}${DIGITS}${SMALL}-_.:/+ !"#$%&'()*,;<=>?@[\\]^\`{|}~`;
const NOUNS: Partial<Record<string, [one: string, many: string]>> = {
  [DIGITS]: ['a digit', 'digits'],
  [DIGITS.slice(0, 9)]: ['a digit other than 0', 'digits other than 0'],
  [CAPITALS]: ['a capital letter', 'capital letters'],
  [SMALL]: ['a small letter', 'small letters'],
  [CAPITALS + SMALL]: ['a letter', 'letters'],
  [CAPITALS + DIGITS]: ['a capital letter or digit', 'capital letters or digits'],
  [CAPITALS + DIGITS + SMALL]: ['a letter or digit', 'letters or digits'],
  [PRINTABLE]: ['a character', 'characters'],
};
const TOKEN = /(\[(?:\\.|[^\]\\])*\]|\\[pP]\{\w+\}|\\.|[^])(?:([?*+])|\{(\d+)(,(\d*))?\})?/g;

/** Undefined for the few patterns that JavaScript cannot read, such as those that subtract characters. */
export function regExpOf(pattern: string): RegExp | undefined {
  try {
    return new RegExp(`^(?:${pattern.replace(/\\[^]/g, (it) => (it === '\\-' ? '\\x2d' : it))})$`, 'u');
  } catch {
    return undefined;
  }
}

function parse(pattern: string): Piece[][] {
  const groups: Piece[][][] = [[[]]];
  for (const [, source, sign, from, comma, to] of pattern.matchAll(TOKEN)) {
    const min = from ? Number(from) : sign && sign !== '+' ? 0 : 1;
    const max = to ? Number(to) : comma || sign === '*' || sign === '+' ? Infinity : from ? min : 1;
    if (source === '(') groups.push([[]]);
    else if (source === '|') groups.at(-1)?.push([]);
    else {
      const branches = source === ')' ? groups.pop() : undefined;
      const test = regExpOf(source);
      const characters = branches ? undefined : PRINTABLE.replace(/./g, (it) => (test?.test(it) ? it : ''));
      groups.at(-1)?.at(-1)?.push({ source, characters, branches, min, max });
    }
  }
  return groups[0];
}

/** The first values that fit, each piece taken as seldom as it may be but at least once. */
function valuesOf(branches: Piece[][]): string[] {
  const first = (values: string[]): string[] => values.slice(0, MAX_CHOICES + 1);
  const extend = (starts: string[], { characters, branches: inner = [], min }: Piece): string[] => {
    const ends = characters?.split('') ?? valuesOf(inner);
    let values = starts;
    for (let count = 0; count < Math.min(Math.max(min, 1), MAX_REPEATS); count++)
      values = first(values.flatMap((start) => ends.map((end) => (start + end).slice(0, MAX_REPEATS))));
    return values;
  };
  return first(branches.flatMap((pieces) => pieces.reduce(extend, [''])));
}

const isFixed = (branches: Piece[][]): boolean =>
  branches.flat().every(({ min, max, branches: inner = [] }) => min === max && isFixed(inner));

function inWords(pieces: Piece[]): string | undefined {
  const words: string[] = [];
  for (let index = 0; index < pieces.length; index++) {
    const { source, characters = '' } = pieces[index];
    let { min, max } = pieces[index];
    const isLiteral = (piece?: Piece): boolean =>
      piece?.characters?.length === 1 && piece.min * piece.max === 1;
    if (isLiteral(pieces[index])) {
      words.push((isLiteral(pieces[index - 1]) ? (words.pop() ?? '') : '') + characters);
      continue;
    }
    for (; pieces[index + 1]?.source === source; index++)
      [min, max] = [min + pieces[index + 1].min, max + pieces[index + 1].max];
    const [one, many] = NOUNS[characters] ?? [];
    if (!one) return undefined;
    const range = max === Infinity ? `${min} or more` : min === 0 ? `up to ${max}` : `${min} to ${max}`;
    words.push(min === 1 && max === 1 ? one : `${min === max ? min : range} ${many}`);
  }
  return listOf(words, 'and');
}

export interface PatternForm {
  /** All values that fit, if they are few. */
  choices?: string[];
  words: string;
  example?: string;
}

export function formOfPattern(pattern: string): PatternForm {
  const test = regExpOf(pattern);
  const asItIs = `text that fits the pattern ${pattern.slice(0, 200)}`;
  if (!test) return { words: asItIs };
  const branches = parse(pattern);
  const values = valuesOf(branches);
  const words = branches.map(inWords);
  return {
    choices: values.length > 0 && values.length <= MAX_CHOICES && isFixed(branches) ? values : undefined,
    words: words.every(Boolean)
      ? [words.slice(0, -1).join(', '), words.at(-1)].filter(Boolean).join(', or ')
      : asItIs,
    example: values.find((value) => test.test(value)),
  };
}
