import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { BlockList, isIPv6 } from 'node:net';

export interface Access {
  token?: string;
  publicUrl?: string;
}

export interface Denial {
  status: 401 | 403;
  message: string;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const name = host.toLowerCase().replace(/^\[|\]$/g, '');
  return name === 'localhost' || LOOPBACK.check(name, isIPv6(name) ? 'ipv6' : 'ipv4');
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export const isToken = (given: string | undefined, token: string): boolean =>
  timingSafeEqual(digest(given ?? ''), digest(token));

/** Browsers share cookies between ports, so each token has a cookie of its own. */
const cookieName = (token: string): string => `esett-mock-${digest(token).toString('hex').slice(0, 8)}`;

/** Lax, because a browser would withhold a Strict cookie after a link from elsewhere, such as a CI log. */
export const cookieFor = (token: string): string =>
  `${cookieName(token)}=${encodeURIComponent(token)}; Path=/; HttpOnly; SameSite=Lax`;

function hasToken({ headers }: IncomingMessage, token: string): boolean {
  const cookie = new RegExp(`(?:^|; )${cookieName(token)}=([^;]*)`).exec(headers.cookie ?? '')?.[1];
  return (
    isToken(/^Bearer +(.*)$/i.exec(headers.authorization ?? '')?.[1], token) ||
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
  const {
    host = '',
    origin,
    'sec-fetch-site': site = 'none',
    'sec-fetch-dest': destination = 'document',
  } = request.headers;
  const isOwnOrigin =
    origin === undefined || [host.toLowerCase(), hostOf(publicUrl)].includes(hostOf(origin) ?? '?');
  // A link may lead to the console, but no other page may frame it or call the API.
  const isLink = isPage && destination === 'document';
  if (!isOwnOrigin || (!isLink && site !== 'none' && site !== 'same-origin')) {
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
