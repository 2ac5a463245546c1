import { redactPasswords } from './redact.js';

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}

/** The known word that `word` is most likely a slip for. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  if (word.length > 64) return undefined;
  let best: string | undefined;
  let bestDistance = Math.max(word.length < 4 ? 2 : 3, word.length / 3);
  for (const candidate of known) {
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** `a, b or c`, cut short when there are many. */
export function listOf(words: readonly string[], conjunction = 'or'): string {
  if (words.length > 24) return `${words.slice(0, 20).join(', ')} ${conjunction} ${words.length - 20} more`;
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** A sentence that says what to write in place of `word`. */
export function suggest(word: string, known: readonly string[]): string {
  const guess = nearest(word, known);
  if (guess) return `Did you mean "${guess}"?`;
  return known.length > 0 ? `Use ${listOf(known)}.` : 'None is defined.';
}

/** A user's text, quoted, short enough for a message, and without a password that it evidently holds. */
export function quote(text: string): string {
  const safe = redactPasswords(text.slice(0, 4096));
  return `"${safe.length > 80 ? `${safe.slice(0, 77)}...` : safe}"`;
}
