/** What a spreadsheet would run as a formula, trim, or turn into a number, a date or a truth value. */
const NOT_KEPT_AS_TEXT =
  /^[=+\-@\u2212\uFF1D\uFF0B\uFF0D\uFF20\s]|\s$|^[(.,$€]?\d[\d\s.,:/%)e+-]*$|^(true|false|sep=.*)$/i;

const needsApostrophe = (text: string): boolean => NOT_KEPT_AS_TEXT.test(text.replace(/^'+/, ''));

/** Puts an apostrophe before text that a spreadsheet would otherwise change. */
export const markAsText = (text: string): string => (needsApostrophe(text) ? `'${text}` : text);

/** A cell's text, without padding or the apostrophe of `markAsText`. */
export function cellText(cell: string): string {
  const text = cell.trimStart();
  return text.startsWith("'") && needsApostrophe(text) ? text.slice(1) : text.trimEnd();
}
