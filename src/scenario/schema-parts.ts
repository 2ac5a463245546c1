import * as z from 'zod';
import { mapping, text } from '../input/validate.js';
import { listOfElement } from '../codes/naming.js';
import { namedCodeOr } from '../codes/schema.js';
import { TIME_HINT, parseInstant } from '../time/iso.js';
import { parsePeriod } from './period.js';

// What the sections of a scenario's schema share.

export const word = text(z.string().min(1).max(2000));

export const period = text(
  z
    .string()
    .refine(
      parsePeriod,
      'must be a day such as 2025-10-26, or start/end such as 2025-10-26T10:00Z/2025-10-26T12:00Z',
    ),
);

export const time = text(
  z.string().refine((value) => parseInstant(value) !== undefined, `must be ${TIME_HINT}`),
);

function attributeValue(name: string): z.ZodType<string> {
  const codeList = listOfElement(name);
  return codeList ? namedCodeOr(codeList, word) : word;
}

export function byAttribute<T>(
  names: readonly string[],
  around: (value: z.ZodType<string>) => z.ZodType<T>,
): z.ZodType<Record<string, T>> {
  const keys = names.map((name) => [name, around(attributeValue(name)).optional()] as const);
  return mapping(Object.fromEntries(keys)) as z.ZodType<Record<string, T>>;
}

export type Complain = (path: PropertyKey[], message: string) => void;

export function checked<T>(
  schema: z.ZodType<T>,
  check: (value: T, complain: Complain) => void,
): z.ZodType<T> {
  return schema.superRefine((value, context) =>
    check(value, (path, message) => context.addIssue({ code: 'custom', path, message })),
  );
}

export function oneAtMost<T extends object>(
  value: T,
  keys: (keyof T & string)[],
  path: string[],
  complain: Complain,
): void {
  const given = keys.filter((key) => value[key] !== undefined);
  if (given.length > 1) complain([...path, given[1]], `cannot go with ${given[0]}. Keep one of them`);
}
