import { describeProblem } from './input-error.js';
import type { Problem } from './input-error.js';

export const WARNING_SUBJECTS = ['scenario', 'market', 'environment'] as const;

/** Something that loads, but hardly means what its author wanted. It stops nothing and fails nothing. */
export interface Warning extends Problem {
  /** The kind, such as `hidden-rule`. */
  code: string;
  subject: (typeof WARNING_SUBJECTS)[number];
}

/** `retry.yaml:4: warning: rules[1]: never fires, ...` */
export const describeWarning = ({ file, line, field, message }: Warning): string =>
  describeProblem({ file, line, message: `warning: ${describeProblem({ field, message })}` });
