import { messageOf } from '../input/input-error.js';
import type { Path, Source } from '../input/source.js';
import type { Warning } from '../input/warning.js';

export const MAX_OF_A_KIND = 10;

/** A warning before it has its line. Finding a line is slow in a large file, and most of a long list is not shown. */
export interface Doubt {
  code: string;
  source: Source;
  path: Path;
  message: string;
  /** Where the user removed or changed something, if `path` is in a market that they only build on. */
  cause?: () => Path | undefined;
}

/** Places the first few of each kind, and counts the rest. */
export function listWarnings(
  subject: Warning['subject'],
  find: () => Iterable<Doubt>,
  onPlaced?: (warning: Warning, doubt: Doubt) => void,
): Warning[] {
  const warnings: Warning[] = [];
  const counts = new Map<string, number>();
  try {
    for (const doubt of find()) {
      const { code, source, path, message, cause } = doubt;
      const count = (counts.get(code) ?? 0) + 1;
      counts.set(code, count);
      if (count > MAX_OF_A_KIND) continue;
      const warning = { code, subject, ...source.problem(path, message, cause?.()) };
      warnings.push(warning);
      onPlaced?.(warning, doubt);
    }
  } catch (error) {
    // Not even a bug in these checks may keep a file from loading.
    const message = `The mock failed while it looked over the ${subject}, which is a bug: ${messageOf(error)}`;
    warnings.push({ code: 'mock-failure', subject, message });
  }
  for (const [code, count] of counts) {
    const message = `The ${subject} has ${count - MAX_OF_A_KIND} more of the kind ${code}. Mend those above to see them.`;
    if (count > MAX_OF_A_KIND) warnings.push({ code, subject, message });
  }
  return warnings;
}
