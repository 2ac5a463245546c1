import * as z from 'zod';
import { choice } from '../input/validate.js';
import type { CodeList } from './names.js';
import { codeNamed, codesOf, namesOf, suggestCode } from './naming.js';

const LISTS = new WeakMap<object, { list: CodeList; codes: readonly string[]; isOpen: boolean }>();

const resolving =
  (list: CodeList, codes: readonly string[]) =>
  (value: unknown): unknown =>
    typeof value === 'string' ? (codeNamed(list, value, codes) ?? value) : value;

/**
 * One of `codes`, written as the code or as its name, in any letter case. It gives the code.
 * `explain` may know better than a guess why another text is refused.
 */
export function namedCode<Code extends string>(
  list: CodeList,
  codes: readonly Code[],
  explain?: (text: string) => string | undefined,
): z.ZodType<Code> {
  const schema = choice(codes, (found) => explain?.(found) ?? suggestCode(list, found, codes));
  LISTS.set(schema, { list, codes, isOpen: false });
  return z.preprocess(resolving(list, codes), schema);
}

/** As `namedCode`, where `schema` also lets other text through. */
export function namedCodeOr(list: CodeList, schema: z.ZodType<string>): z.ZodType<string> {
  const codes = codesOf(list);
  const named = z.preprocess(resolving(list, codes), schema);
  LISTS.set(named, { list, codes, isOpen: true });
  return named;
}

/** A pattern for a text as `codeNamed` reads it, since JSON Schema has no flag for letter case. */
const anySpelling = (text: string): string =>
  text
    .split(/[^\p{L}\d]+/u)
    .join(' ')
    .replace(/\p{L}/gu, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`)
    .replaceAll(' ', "[ _,'-]*");

/** For `z.toJSONSchema`, so that an editor offers each code with its name, and takes the names too. */
export function withCodeNames({ zodSchema, jsonSchema }: { zodSchema: object; jsonSchema: object }): void {
  const named = LISTS.get(zodSchema);
  if (!named) return;
  const { list, codes, isOpen } = named;
  const json = jsonSchema as z.core.JSONSchema.BaseSchema;
  const offered = codes.flatMap((code) => {
    const [name] = namesOf(list, code);
    return [{ const: code, description: name }, ...(name ? [{ const: name, description: code }] : [])];
  });
  const spellings = codes.flatMap((code) => [code, ...namesOf(list, code)]).map(anySpelling);
  const others = isOpen && json.pattern === undefined ? {} : { pattern: `^(${spellings.join('|')})$` };
  json.anyOf = [...offered, others, ...(json.pattern ? [{ pattern: json.pattern }] : [])];
  delete json.enum;
  delete json.pattern;
}
