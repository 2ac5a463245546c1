import { createHash, timingSafeEqual } from 'node:crypto';
import cookie from '@fastify/cookie';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { isLoopback } from './loopback.js';
import { sendRefusal } from './send-refusal.js';
import { pathOf } from './request-target.js';

export interface Access {
  token?: string;
  publicUrl?: string;
}

interface Denial {
  status: 401 | 403;
  message: string;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

const isToken = (given: string | undefined, token: string): boolean =>
  timingSafeEqual(digest(given ?? ''), digest(token));

/** Browsers share cookies between ports, so each token has a cookie of its own. */
const cookieName = (token: string): string => `esett-mock-${digest(token).toString('hex').slice(0, 8)}`;

const hasToken = ({ headers, cookies }: FastifyRequest, token: string): boolean =>
  isToken(/^Bearer +(.*)$/i.exec(headers.authorization ?? '')?.[1], token) ||
  isToken(cookies[cookieName(token)], token);

const hostOf = (url: string | undefined): string | undefined =>
  url && URL.canParse(url) ? new URL(url).host : undefined;

/** Why a request may not use the control API or the console, if it may not. */
function denialOf(
  request: FastifyRequest,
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

/** Lets only those in who may use the app. The address of a page may carry the token, which it trades for a cookie. */
export async function guard(app: FastifyInstance, access: Access, isPage: boolean): Promise<void> {
  const { token } = access;
  await app.register(cookie);
  app.addHook('onRequest', (request, reply, next) => {
    const given = isPage ? (request.query as Partial<Record<string, string>>).token : undefined;
    const denial = denialOf(request, access, isPage);
    if (token && isToken(given, token)) {
      // Lax, because a browser would withhold a Strict cookie after a link from elsewhere, such as a CI log.
      reply
        .setCookie(cookieName(token), token, { path: '/', httpOnly: true, sameSite: 'lax' })
        .redirect(`./${pathOf(request.originalUrl).split('/').at(-1)}`, 303);
    } else if (denial) sendRefusal(reply, denial.status, denial.message);
    else next();
  });
}
