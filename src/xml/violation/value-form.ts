import { listOf, nearest } from '../../text/suggest.js';
import { formOfPattern, regExpOf } from './pattern.js';
import type { ValueType } from './schema-model.js';

/** What the caller knows of the codes that an element or an attribute takes. */
export interface Vocabulary {
  codesOf(name: string): readonly string[];
  describe(name: string, code: string): string;
  /** The code of which `text` is the name. */
  codeNamed(name: string, text: string): string | undefined;
}

export interface ValueForm {
  /** Follows "It must be". */
  words: string;
  example?: string;
  choices?: readonly string[];
}

const MAX_LISTED = 12;
const MAX_TESTED_LENGTH = 100;
const WHOLE = /^(integer|int|long|short|byte|\w+Integer|unsigned\w+)$/;

const BUILT_IN: Partial<Record<string, [words: string, example: string]>> = {
  decimal: ['a decimal number', '12.5'],
  double: ['a number', '12.5'],
  float: ['a number', '12.5'],
  boolean: ['true or false', 'true'],
  dateTime: ['a date and time, as YYYY-MM-DDThh:mm:ssZ', '2025-01-31T23:00:00Z'],
  date: ['a date, as YYYY-MM-DD', '2025-01-31'],
  time: ['a time of day, as hh:mm:ssZ', '23:00:00Z'],
  duration: ['an ISO 8601 duration', 'PT15M'],
  NMTOKEN: ['a code without spaces', 'A01'],
};

/** Forms whose patterns are too long to read. */
const USUAL: readonly (readonly [words: string, example: string])[] = [
  ['a date and time with its zone, as YYYY-MM-DDThh:mm:ss+hh:mm or with Z', '2025-02-01T00:00:00+01:00'],
  ['a time in UTC, as YYYY-MM-DDThh:mm:ssZ', '2025-01-31T23:00:00Z'],
  ['a time in UTC without seconds, as YYYY-MM-DDThh:mmZ', '2025-01-31T23:00Z'],
  [
    'a start and an end in UTC without seconds, as YYYY-MM-DDThh:mmZ/YYYY-MM-DDThh:mmZ',
    '2025-01-31T23:00Z/2025-02-01T23:00Z',
  ],
  ['a UUID in small letters, with its hyphens', '3f2b8c1e-7a4d-4e9b-b6c5-0d1a2e3f4a5b'],
];

function fits({ facets: { pattern }, choices }: ValueType, value: string): boolean {
  if (choices.length > 0) return choices.includes(value);
  return value.length <= MAX_TESTED_LENGTH && Boolean(pattern && regExpOf(pattern)?.test(value));
}

function numberForm({ base, facets }: ValueType): ValueForm {
  const { minExclusive: above, maxExclusive: below, maxInclusive: max, totalDigits, fractionDigits } = facets;
  const implied = base === 'positiveInteger' ? '1' : /^(nonNegative|unsigned)/.test(base) ? '0' : undefined;
  const min = facets.minInclusive ?? (above ? undefined : implied);
  const isWhole = WHOLE.test(base) || fractionDigits === '0';
  const limits = [
    min && max ? `from ${min} to ${max}` : ((min && `of at least ${min}`) ?? (max && `of at most ${max}`)),
    above && `above ${above}`,
    below && `below ${below}`,
    totalDigits && `with at most ${totalDigits} digits`,
    !isWhole && fractionDigits && `with at most ${fractionDigits} decimals`,
  ];
  const example = [
    isWhole ? '1' : '12.5',
    min,
    max,
    String(Number(above) + 1),
    String(Number(below) - 1),
  ].find(
    (it) =>
      Number(it) >= Number(min ?? -Infinity) &&
      Number(it) <= Number(max ?? Infinity) &&
      Number(it) > Number(above ?? -Infinity) &&
      Number(it) < Number(below ?? Infinity) &&
      (it?.replace(/\D/g, '').length ?? 0) <= Number(totalDigits ?? Infinity),
  );
  return {
    words: [isWhole ? 'a whole number' : 'a decimal number', ...limits].filter(Boolean).join(' '),
    example,
  };
}

function lengthIn({ facets: { length, minLength: min, maxLength: max } }: ValueType): string | undefined {
  const count =
    length ?? (min && max ? `${min} to ${max}` : ((max && `at most ${max}`) ?? (min && `at least ${min}`)));
  return count && `${count} characters`;
}

export function formOf(type: ValueType, name: string, vocabulary?: Vocabulary): ValueForm {
  const { base, facets } = type;
  const describe = (code: string): string => vocabulary?.describe(name, code) ?? code;
  const pattern = facets.pattern === undefined ? undefined : formOfPattern(facets.pattern);
  const choices = type.choices.length > 0 ? type.choices : pattern?.choices;
  const known = vocabulary?.codesOf(name).find((code) => fits(type, code));
  if (choices) {
    const some = choices.slice(0, MAX_LISTED).map(describe);
    const words =
      choices.length > MAX_LISTED
        ? `one of ${choices.length} codes: ${some.join(', ')} and so on`
        : listOf(some);
    return { words, example: known ?? choices[0], choices };
  }
  if (WHOLE.test(base) || base === 'decimal') {
    const form = numberForm(type);
    if (!pattern || fits(type, form.example ?? '')) return form;
  }
  const length = lengthIn(type);
  if (pattern) {
    // A pattern that takes any text of that length is no time and no UUID.
    const usual = USUAL.find(([, it]) => fits(type, it) && !fits(type, 'a'.repeat(it.length)));
    if (usual) return { words: usual[0], example: usual[1] };
    return { words: pattern.words + (length ? `, with ${length}` : ''), example: known ?? pattern.example };
  }
  const [words, example] = BUILT_IN[base] ?? [];
  if (length) return { words: `text of ${length}` };
  return {
    words: words ?? (/^(string|normalizedString|token)$/.test(base) ? 'text' : `of the type ${base}`),
    example,
  };
}

/** The usual slip behind a value, if it shows one. */
export function slipIn(
  value: string,
  type: ValueType,
  name: string,
  vocabulary?: Vocabulary,
): string | undefined {
  if (WHOLE.test(type.base) || /^(decimal|double|float)$/.test(type.base)) {
    if (/^[+-]?\d{1,3}((,\d{3})+\.\d+|(\s\d{3})+(\.\d+)?)$/.test(value))
      return 'Leave the separators of thousands out.';
    if (/^[+-]?\d[\d\s.]*,\d+$/.test(value)) return 'Use a decimal point, not a comma.';
    if (/^[+-]?[\d.,]+e[+-]?\d+$/i.test(value)) return 'Write it out, without an exponent.';
    if (value.startsWith('\u2212'))
      return 'Its minus is the character U+2212. Format numbers without a locale.';
  }
  const date = /^\d{4}-\d\d-(\d\d)/.exec(value);
  if (date && new Date(date[0]).getUTCDate() !== Number(date[1])) return `There is no day ${date[0]}.`;
  if (/T\d\d\.\d\d/.test(value)) return 'Its time has points for colons. Format times without a locale.';
  if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value) && /^3[2-5]$/.test(type.facets.maxLength ?? ''))
    return 'A UUID fits without its hyphens.';
  if (value !== value.trim() && fits(type, value.trim())) return 'Remove the white space around it.';
  const meant = [
    vocabulary?.codeNamed(name, value),
    value.toUpperCase(),
    value.toLowerCase(),
    // Short codes are all a slip apart.
    value.length > 4 ? nearest(value, type.choices) : undefined,
  ].find((it) => it !== undefined && it !== value && fits(type, it));
  return meant && `Did you mean ${vocabulary?.describe(name, meant) ?? meant}?`;
}
