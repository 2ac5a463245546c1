import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';

export interface Access {
  token?: string;
  publicUrl?: string;
}

export interface Denial {
  status: 401 | 403;
  message: string;
}

export function isLoopback(host: string): boolean {
  const name = host
    .toLowerCase()
    .replace(/^\[|\]$/g, '')
    .replace(/^::ffff:/, '');
  return name === 'localhost' || name === '::1' || (isIPv4(name) && name.startsWith('127.'));
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export const isToken = (given: string | undefined, token: string): boolean =>
  timingSafeEqual(digest(given ?? ''), digest(token));

/** Browsers share cookies between ports, so each token has a cookie of its own. */
const cookieName = (token: string): string => `esett-mock-${digest(token).toString('hex').slice(0, 8)}`;

export const cookieFor = (token: string): string =>
  `${cookieName(token)}=${encodeURIComponent(token)}; Path=/; HttpOnly; SameSite=Strict`;

function hasToken({ headers }: IncomingMessage, token: string): boolean {
  const cookie = new RegExp(`(?:^|; )${cookieName(token)}=([^;]*)`).exec(headers.cookie ?? '')?.[1];
  return (
    isToken(/^Bearer (.*)$/i.exec(headers.authorization ?? '')?.[1], token) ||
    isToken(cookie, encodeURIComponent(token))
  );
}

const hostOf = (url: string | undefined): string | undefined =>
  url && URL.canParse(url) ? new URL(url).host : undefined;

/** Why a request may not use the control API or the console, if it may not. */
export function denialOf(
  request: IncomingMessage,
  { token, publicUrl }: Access,
  isPage: boolean,
): Denial | undefined {
  const { host = '', origin, 'sec-fetch-site': site = 'none' } = request.headers;
  const isOwnOrigin =
    origin === undefined || [host.toLowerCase(), hostOf(publicUrl)].includes(hostOf(origin) ?? '?');
  // A link may lead to the console, but no other page may call the API.
  if (!isOwnOrigin || (!isPage && site !== 'none' && site !== 'same-origin')) {
    return { status: 403, message: 'A page from another origin may not use the control API or the console.' };
  }
  if (token) {
    const message =
      'This needs the token that the mock printed as it started. Send "Authorization: Bearer TOKEN", or open /?token=TOKEN in a browser.';
    return hasToken(request, token) ? undefined : { status: 401, message };
  }
  // Without a token, the name is all that tells us from a site whose DNS now points here.
  if (isLoopback(host.replace(/:\d+$/, '')) || host.toLowerCase() === hostOf(publicUrl)) return undefined;
  return {
    status: 403,
    message:
      'The control API and the console answer only to localhost. To use another host name, set --public-url or --token.',
  };
}
