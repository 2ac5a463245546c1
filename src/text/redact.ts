// Finds passwords in what may be any text: ill-formed, cut off, or XML escaped inside XML, JSON or a form.
// Where the end of one is in doubt, more is hidden. Each search goes on from where the last one stopped,
// so the time is linear.

export const MASK = '********';

/** From the first character of a password to the one after its last. */
export type SecretRange = [start: number, end: number];

const escaped = (name: string, decimal: number): string => {
  const hex = decimal.toString(16);
  const utf7 = btoa(String.fromCharCode(0, decimal)).slice(0, 3);
  const code = `(?:${name}|(?:#|%23)(?:0*${decimal}|x0*${hex}))`;
  const reference = `(?:&|\\\\u0026|%26)(?:(?:amp|(?:#|%23)(?:38|x26))(?:;|%3b)){0,99}${code}(?:;|%3b)`;
  return `(?:\\x${hex}|${reference}|\\\\u00${hex}|%(?:25)*${hex}|\\+${utf7}-?)`;
};
const LESS = escaped('lt', 60);
const GREATER = escaped('gt', 62);
const QUOTE = `(?:\\\\*(?:${escaped('quot', 34)}|${escaped('apos', 39)}))`;
const SPACE = String.raw`(?:\s|\\[nrt]|&(?:amp;)*#x?(?:9|a|d|10|13);)`;
const PREFIX = String.raw`(?:[^\s<>/:%]*?(?::|%3a))?`;

const CANDIDATE = new RegExp(
  // A start tag, a key with its value, or the user part of a URL.
  String.raw`password(?<=(?<less>${LESS})${PREFIX}(?<!%2f${PREFIX})password)(?![\w.:-])` +
    // A start tag that is misspelt, or has lost its `<`.
    String.raw`|(?<oddTag>password)(?:text|digest|value)?(?=>|\s{1,99}[\w:.-]{1,99}=)(?<!(?:/|%2f)[^\s<>/]{0,2000})` +
    String.raw`|(?:password|passphrase)${QUOTE}?[ \t]*[:=][ \t]*(?<quote>${QUOTE})?` +
    String.raw`|:\/\/[^\s/:@<>"]*:(?<inUrl>[^\s/<>"]+)@`,
  'gi',
);
const ANY_LESS = new RegExp(LESS, 'gi');
const HARMLESS_ATTRIBUTE = new RegExp(
  String.raw`${SPACE}{1,999}(?:xmlns(?::[^\s=]+)?|(?:[^\s=:&\\]+:)?(?:type|id|nil))\s*=\s*(${QUOTE})[^]*?\1`,
  'iy',
);
const TAG_END = new RegExp(String.raw`${SPACE}{0,999}(\\?/)?${GREATER}`, 'iy');
const PASSWORD_TAG = new RegExp(
  String.raw`(\\?/|%2f)?(?:[^\s<>/:%&\\]*(?::|%3a))?(password|usernametoken)(?![\w.:-])`,
  'iy',
);
const SECTIONS = [
  ['![CDATA[', ']]'],
  ['!--', '--'],
  ['?', '?'],
];
const AT_GREATER = new RegExp(GREATER, 'iy');
const LINE_END = /[\r\n<]/g;

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** The end of a CDATA section, comment or instruction that starts at `index`. Inside one, no tag counts. */
function skipSection(text: string, index: number, less: string): number {
  const [opener, closer] = SECTIONS.find(([start]) => text.startsWith(start, index)) ?? [];
  if (!opener || !closer) return index;
  for (let at = index + opener.length; (at = text.indexOf(closer, at)) >= 0; at++) {
    const next = at + closer.length;
    if (less === '<' ? text[next] === '>' : matchAt(AT_GREATER, text, next)) return next;
  }
  return text.length;
}

/** Where the end tag of a Password is, or else that of its token. `less` is how its start tag wrote `<`. */
function endOfContent(text: string, start: number, less: string): number {
  let depth = 1;
  for (let at = start; (at = text.indexOf(less, at)) >= 0;) {
    const [, slash, name] = matchAt(PASSWORD_TAG, text, at + less.length) ?? [];
    if (name?.toLowerCase() === 'password') depth += slash ? -1 : 1;
    else if (slash) return at;
    if (depth === 0) return at;
    at = skipSection(text, at + less.length, less);
  }
  return text.length;
}

/** A start tag is kept only if it is whole and has the usual attributes. Any other may hold the password. */
function inElement(text: string, nameEnd: number, less: string): SecretRange {
  const nextTag = matchAt(ANY_LESS, text, nameEnd)?.index ?? text.length;
  const rest = text.slice(nameEnd, nextTag);
  let at = 0;
  while (matchAt(HARMLESS_ATTRIBUTE, rest, at)) at = HARMLESS_ATTRIBUTE.lastIndex;
  const end = matchAt(TAG_END, rest, at);
  const start = nameEnd + (end ? TAG_END.lastIndex : 0);
  if (end?.[1] && !text.slice(start, nextTag).trim()) return [start, start];
  return [start, endOfContent(text, start, less)];
}

function inValue(text: string, start: number, quote: string | undefined): SecretRange {
  if (!quote) return [start, matchAt(LINE_END, text, start)?.index ?? text.length];
  let end = text.indexOf(quote, start);
  // JSON escapes a quote with a backslash, and YAML by doubling it.
  while (end >= 0 && (text[end - 1] === '\\' || text.startsWith(quote, end + quote.length)))
    end = text.indexOf(quote, end + quote.length * (text[end - 1] === '\\' ? 1 : 2));
  return [start, end < 0 ? text.length : end];
}

export function* findPasswords(text: string): Generator<SecretRange> {
  for (let at = 0, match; (match = matchAt(CANDIDATE, text, at));) {
    const { less, oddTag, quote, inUrl } = match.groups as Record<string, string | undefined>;
    const after = match.index + match[0].length;
    let range: SecretRange;
    if (less ?? oddTag) range = inElement(text, after, less ?? '<');
    else if (inUrl) range = [after - 1 - inUrl.length, after - 1];
    else range = inValue(text, after, quote);
    if (range[1] > range[0]) yield range;
    at = range[1];
  }
}

/** Lines are kept, as explanations cite them. */
export function redactPasswords(text: string): string {
  // UTF-16 or UTF-32 that was read as single bytes has zeros between its letters.
  const legible = text.includes('\0') ? text.replaceAll('\0', '') : text;
  let redacted = '';
  let kept = 0;
  for (const [start, end] of findPasswords(legible)) {
    redacted += legible.slice(kept, start) + MASK + legible.slice(start, end).replace(/[^\n]+/g, '');
    kept = end;
  }
  return kept === 0 ? text : redacted + legible.slice(kept);
}
