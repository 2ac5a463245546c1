import { redactPasswords } from '../text/redact.js';
import type { Problem } from './input-error.js';

export type Path = readonly PropertyKey[];

/** Data from a user, which can say where each part of it was written. */
export interface Source<T = unknown> {
  data: T;
  /** Places a message at `path`, or at the nearest parent that was written. `cause` is what it clashes with. */
  problem(path: Path, message: string, cause?: Path): Problem;
  /**
   * Where the files that it names are, and those asked for so far. Without this, it may name none.
   * @internal The library's declarations must work without Node's, which have Buffer.
   */
  files?: {
    folder: string;
    named: Map<string, Buffer | undefined>;
    /** It may name only those that have been read. */
    isClosed?: boolean;
  };
}

export function fieldName(path: Path): string | undefined {
  // A key below a password is a part of it that YAML took for structure.
  const shown = path.slice(0, path.indexOf('password') + 1 || undefined);
  const steps = shown.map((step) =>
    typeof step === 'number' ? `[${step}]` : `.${redactPasswords(String(step))}`,
  );
  return steps.join('').replace(/^\./, '') || undefined;
}

/** Data that came from a program, and so has no lines. */
export function sourceOf<T>(data: T, file?: string): Source<T> {
  return { data, problem: (path, message) => ({ file, field: fieldName(path), message }) };
}

/** The part of a source at `prefix`. */
export function partOf<T>(source: Source, prefix: Path, data: T): Source<T> {
  return {
    data,
    files: source.files,
    problem: (path, message) => source.problem([...prefix, ...path], message),
  };
}

export function valueAtPath(data: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, step) => (typeof value === 'object' && value ? Reflect.get(value, step) : undefined),
    data,
  );
}
