/** One mistake in what a user gave us, and where it is. */
export interface Problem {
  message: string;
  file?: string;
  line?: number;
  /** Such as `rules[0].respond.fault`. */
  field?: string;
}

export function describeProblem({ file, line, field, message }: Problem): string {
  const place = !line ? file : file ? `${file}:${line}` : `line ${line}`;
  return [place, field, message].filter(Boolean).join(': ');
}

/** A problem in a text that is itself a value in a file, at `outer`. */
export const placedIn = (outer: Problem, { field, message }: Problem): Problem => ({
  ...outer,
  field: [outer.field, field].filter(Boolean).join(': '),
  message,
});

/** A mistake of the user's. It is shown as its message alone, never with a stack. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: Problem[];

  constructor(problems: Problem[] | Problem | string) {
    const list = typeof problems === 'string' ? [{ message: problems }] : [problems].flat();
    super(list.map(describeProblem).join('\n'));
    this.problems = list;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
