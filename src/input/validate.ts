import * as z from 'zod';
import { InputError } from './input-error.js';
import type { Problem } from './input-error.js';
import { valueAtPath } from './source.js';
import type { Path, Source } from './source.js';
import { nearest, quote, suggest } from '../text/suggest.js';

const MAX_PROBLEMS = 20;
const NO_KEYS = '(none)';
const OWN_ADVICE = 'Advice: ';

const asText = (value: unknown): unknown =>
  typeof value === 'number' ? String(value) : value instanceof Date ? value.toISOString() : value;

/** Text. A program may also pass a number or a date for it. */
export const text = <T extends z.ZodType>(schema: T): z.ZodType<z.output<T>> => z.preprocess(asText, schema);

/** A number, which a file holds as text. */
export const number = (schema: z.ZodNumber = z.number()): z.ZodType<number> =>
  z.preprocess(
    (value) =>
      typeof value === 'string' && /^[+-]?(\d+(_\d{3})*\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(value.trim())
        ? Number(value.replaceAll('_', ''))
        : value,
    schema,
  );

export const boolean = (): z.ZodType<boolean> =>
  z.preprocess(
    (value) => (typeof value === 'string' && /^(true|false)$/i.test(value) ? /^t/i.test(value) : value),
    z.boolean(),
  );

/** One of some words, with advice of its own for any other. */
export function choice<Word extends string>(
  words: readonly Word[],
  advise: (found: string) => string,
): z.ZodType<Word> {
  return z.enum(words, { error: ({ input }) => OWN_ADVICE + advise(typeof input === 'string' ? input : '') });
}

/** Says where an unknown key does belong, if it knows. `given` are all the keys beside it. */
export type KeyAdvice = (key: string, given: readonly string[]) => string | undefined;

/** An object with these keys and no others. */
export function mapping<Shape extends z.ZodRawShape>(
  shape: Shape,
  advise?: KeyAdvice,
): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    // The advice or the known keys travel in the message, since the issue does not carry its schema.
    error(issue) {
      if (issue.code !== 'unrecognized_keys') return undefined;
      const given = Object.keys(issue.input ?? {});
      const key = issue.keys.find((it) => advise?.(it, given));
      return key ? `${OWN_ADVICE}${key}\n${advise?.(key, given)}` : Object.keys(shape).join(' ') || NO_KEYS;
    },
  });
}

const KINDS: Record<string, string> = {
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
  array: 'a list',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

/** A slip of indentation or spelling can put a password anywhere among the logins. */
const mayBePassword = (found: string, path: Path): boolean =>
  /password/i.test(found) ||
  path.some((step) => step === 'users' || step === 'channels' || nearest(String(step), ['password']));

function wrongType(expected: string[], found: unknown, path: Path): string {
  const wanted = [...new Set(expected.map((kind) => KINDS[kind] ?? kind))].join(', or ');
  if (found === undefined || found === null)
    return `is ${found === null ? 'empty' : 'missing'}. It must be ${wanted}`;
  if (typeof found !== 'string' || mayBePassword(found, path)) return `must be ${wanted}`;
  const hint = /^[+-]?[\d .,]*\d[, ]\d/.test(found)
    ? '. Write numbers with a decimal point and without separators: a comma or a space could mean either'
    : '';
  return `must be ${wanted}, not ${quote(found)}${expected.includes('number') ? hint : ''}`;
}

function explain(issue: z.core.$ZodIssue, source: Source, parent: Path = []): Problem[] {
  const path = [...parent, ...issue.path];
  const found = valueAtPath(source.data, path);
  const problem = (message: string): Problem[] => [source.problem(path, message)];
  switch (issue.code) {
    case 'unrecognized_keys':
      if (issue.message.startsWith(OWN_ADVICE)) {
        const [key, advice] = issue.message.slice(OWN_ADVICE.length).split('\n');
        return [source.problem([...path, key], advice)];
      }
      return issue.keys.slice(0, MAX_PROBLEMS).map((key) => {
        // In `{ value: 1,5 }` the comma ends the entry, and leaves a key of digits.
        const advice = /^\d+$/.test(key)
          ? 'If this is part of a number, write it with a decimal point in place of the comma.'
          : issue.message === NO_KEYS
            ? 'Nothing may be given here.'
            : suggest(key, issue.message.split(' '));
        return source.problem([...path, key], `is not a known key. ${advice}`);
      });
    case 'invalid_value': {
      const word = typeof found === 'string' ? found : '';
      const advice = issue.message.startsWith(OWN_ADVICE)
        ? issue.message.slice(OWN_ADVICE.length)
        : suggest(word, issue.values.map(String));
      return problem(`${word ? `${quote(word)} is not allowed` : 'needs one of a few words'}. ${advice}`);
    }
    case 'invalid_type':
      return problem(wrongType([issue.expected], found, path));
    case 'invalid_key':
      return problem(issue.issues[0].message);
    case 'invalid_union': {
      // Report on the alternative whose shape the user chose.
      const isWrongShape = (inner: z.core.$ZodIssue): boolean =>
        inner.path.length === 0 &&
        (inner.code === 'invalid_type' || (inner.code === 'invalid_value' && typeof found === 'object'));
      const chosen = issue.errors.find((issues) => !issues.some(isWrongShape));
      if (chosen) return chosen.flatMap((inner) => explain(inner, source, path));
      const kinds = issue.errors.flat().map((inner) => ('expected' in inner ? inner.expected : 'string'));
      return problem(wrongType(kinds, found, path));
    }
    case 'too_small':
    case 'too_big': {
      const bound = issue.code === 'too_small' ? `at least ${issue.minimum}` : `at most ${issue.maximum}`;
      const unit = issue.origin === 'string' ? 'characters' : issue.origin === 'array' && 'items';
      if (found === '') return problem('must not be empty');
      return problem(unit ? `must have ${bound} ${unit}` : `must be ${bound}`);
    }
    default:
      return problem(issue.message);
  }
}

/** Checks a source against a schema. Each mistake is reported with its place and a way to mend it. */
export function validate<T>(schema: z.ZodType<T>, source: Source): Source<T> {
  const result = schema.safeParse(source.data);
  if (result.success) return { ...source, data: result.data };
  const problems = result.error.issues.slice(0, MAX_PROBLEMS).flatMap((issue) => explain(issue, source));
  throw new InputError(problems.slice(0, MAX_PROBLEMS).sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
}
