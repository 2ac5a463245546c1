import { MASK, redactPasswords } from '../text/redact.js';
import type { Header } from './entry.js';

// The journal keeps the headers of a request or a response as one text, which costs far less than a list of objects.

/** Of one value, and of all headers of one side together. */
const MAX_VALUE_LENGTH = 2000;
const MAX_TEXT_LENGTH = 8192;

const SECRET_WORDS =
  'auth|cookie|token|secret|passw|pwd|passphrase|credential|session|signature|key|jwt|assertion';
const SECRET_NAME = new RegExp(SECRET_WORDS, 'i');
const MAY_HOLD_SECRET = new RegExp(`${SECRET_WORDS}|sig=|@`, 'i');
const SECRET_PARAMETER = new RegExp(
  `([?&;,\\s][\\w-]{0,40}(?:${SECRET_WORDS}|sig)[\\w-]{0,40}=)[^&;,\\s]+`,
  'gi',
);
/** Only these are known to be no part of the secret. A client that forgets the scheme begins with its password. */
const SCHEME = /^(?:Basic|Bearer|Digest|Negotiate|NTLM) /i;
const CHALLENGE = /^(?:www|proxy)-authenticate$/i;

function masked(name: string, value: string): string {
  if (SECRET_NAME.test(name) && !CHALLENGE.test(name)) return value && (SCHEME.exec(value)?.[0] ?? '') + MASK;
  // Cut afterwards, since a password in a URL is known only by the @ that follows it.
  const shown = MAY_HOLD_SECRET.test(value)
    ? redactPasswords(value).replace(SECRET_PARAMETER, `$1${MASK}`)
    : value;
  return shown.length > MAX_VALUE_LENGTH ? `${shown.slice(0, MAX_VALUE_LENGTH)}…` : shown;
}

/** Takes names and values in turn, as Node's `rawHeaders` has them, and masks their secrets. */
export function headerLines(raw: readonly string[]): string {
  const lines: string[] = [];
  for (let index = 0, length = 0; index < raw.length; index += 2) {
    const line = `${raw[index]}:${masked(raw[index], raw[index + 1])}`;
    length += line.length + 1;
    if (length > MAX_TEXT_LENGTH) {
      lines.push(`…:${(raw.length - index) / 2} more, which the journal does not keep`);
      break;
    }
    lines.push(line);
  }
  // Joining makes one flat string, which keeps none of its parts alive.
  return lines.join('\n');
}

export const headersIn = (text: string): Header[] =>
  text.split('\n').map((line) => {
    const colon = line.indexOf(':');
    return { name: line.slice(0, colon), value: line.slice(colon + 1) };
  });
