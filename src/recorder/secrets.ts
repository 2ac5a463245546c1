import type { IncomingHttpHeaders } from 'node:http';
import { MASK, findPasswords, redactPasswords } from '../text/redact.js';
import { escapeMarkup, escapeXml } from '../xml/escape.js';
import { parseXml } from '../xml/parse.js';

/** Any other header could be some gateway's token, so only its name is saved. */
const PLAIN_HEADERS =
  /^(content-(type|encoding|length|language)|transfer-encoding|soapaction|accept(-[a-z]+)?|user-agent|host|connection|keep-alive|expect|date|server|retry-after|cache-control|vary|allow)$/;
const SECRET_HEADERS = /auth|token|secret|passw|key|session/;
const TOKEN_ELEMENT =
  /(<((?:[\w.-]+:)?(?:BinarySecurityToken|Nonce|Assertion|EncryptedAssertion|SecurityContextToken|BinarySecret|CipherValue|SignatureValue))(?:\s[^<>]*)?(?<!\/)>)[^]*?(?=<\/\2\s*>|$)/g;
const TOKEN_FIELD = /("[\w-]{0,40}(?:token|secret|api_?key)"\s*:\s*")(?:[^"\\]|\\.)*/gi;

/** A shorter secret could be a code or a number too, and masking it would spoil a good answer. */
const MIN_DISTINCT_LENGTH = 8;
const MIN_LENGTH = 3;

function decodedUrl(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function decodedXml(content: string): string {
  try {
    return parseXml(`<a>${content}</a>`).text;
  } catch {
    return content;
  }
}

/** Masks the secrets of one exchange. It remembers each, so that it is found again where the target repeats it. */
export class Secrets {
  readonly #known = new Set<string>();

  #remember(secret: string): void {
    const spellings = [secret, escapeXml(secret), escapeMarkup(secret), escapeMarkup(escapeXml(secret))];
    for (const it of [
      ...spellings,
      JSON.stringify(secret).slice(1, -1),
      encodeURIComponent(secret.toWellFormed()),
    ])
      if (it.trim().length >= MIN_LENGTH) this.#known.add(it.trim());
  }

  /** Keeps the values of `plain` parameters alone. */
  url(url: string, plain: readonly string[] = []): string {
    const [path] = url.split('?', 1);
    const names = [...plain, 'wsdl', 'singleWsdl', 'xsd'].map((name) => name.toLowerCase());
    const masked = (pair: string): string => {
      const [name] = pair.split('=', 1);
      if (!pair || (names.includes(name.toLowerCase()) && !pair.includes(';'))) return pair;
      const value = pair.includes('=') ? pair.slice(name.length + 1) : pair;
      for (const it of [value, decodedUrl(value)]) this.#remember(it);
      return pair.includes('=') ? `${name}=${MASK}` : MASK;
    };
    const query = url
      .slice(path.length + 1)
      .split('&')
      .map(masked)
      .join('&');
    return path.replace(/;[^/]*/g, (part) => `;${masked(part.slice(1))}`) + (query && `?${query}`);
  }

  headers(headers: IncomingHttpHeaders): Record<string, string> {
    const entries = Object.entries(headers).map(([name, value = '']): [string, string] => {
      const values = [value].flat();
      if (PLAIN_HEADERS.test(name)) return [name, redactPasswords(values.join(', '))];
      for (const it of values) this.#rememberHeader(name, it);
      return [name, MASK];
    });
    return Object.fromEntries(entries);
  }

  #rememberHeader(name: string, value: string): void {
    if (name.endsWith('cookie')) {
      for (const pair of value.split(';', name === 'cookie' ? undefined : 1))
        this.#remember(pair.slice(pair.indexOf('=') + 1));
    } else if (SECRET_HEADERS.test(name) && !name.endsWith('-authenticate')) {
      const token = value.replace(/^\w+ +/, '');
      this.#remember(token);
      if (/^Basic /i.test(value))
        this.#remember(
          Buffer.from(token, 'base64')
            .toString()
            .replace(/^[^:]*:/, ''),
        );
    }
  }

  /** `isError` is for an answer that may quote the request, and that holds no data to spoil. */
  body(text: string, isError = false): string {
    for (const [start, end] of findPasswords(text)) {
      const password = text.slice(start, Math.min(end, start + 1000));
      for (const it of [password, decodedXml(password)]) this.#remember(it);
    }
    const masked = redactPasswords(text)
      .replace(TOKEN_ELEMENT, `$1${MASK}`)
      .replace(TOKEN_FIELD, `$1${MASK}`);
    return [...this.#known]
      .filter(({ length }) => isError || length >= MIN_DISTINCT_LENGTH)
      .sort((a, b) => b.length - a.length)
      .reduce((all, secret) => maskWord(all, secret), masked);
  }
}

/** A short secret is masked only where it stands as a word of a text, so that no tag is harmed. */
function maskWord(text: string, secret: string): string {
  const pattern = secret.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const word = secret.length < MIN_DISTINCT_LENGTH ? `(?<![\\w:/.-])${pattern}(?![\\w:/-])` : pattern;
  return text.replace(new RegExp(`(?<!<\\/?(?:[\\w.-]{1,40}:)?)${word}`, 'g'), MASK);
}
