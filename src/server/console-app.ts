import { extname } from 'node:path';
import serveStatic from '@fastify/static';
import { assetPath } from '../input/assets.js';
import type { Access } from './access.js';
import { buildGuardedApp } from './guarded-app.js';
import type { GuardedApp } from './guarded-app.js';
import { sendRefusal } from './send-refusal.js';
import { pathOf } from './request-target.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain',
};

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

/** Serves the console's page and its files. */
export function buildConsoleApp(access: Access): Promise<GuardedApp> {
  return buildGuardedApp(access, { isPage: true }, async (app) => {
    app.addHook('onRequest', ({ method, is404 }, reply, next) => {
      reply.headers({
        'Content-Security-Policy': POLICY,
        'X-Content-Type-Options': 'nosniff',
        'Referrer-Policy': 'same-origin',
        'Cache-Control': 'no-cache',
      });
      if (method !== 'GET' && method !== 'HEAD') {
        sendRefusal(
          reply.header('Allow', 'GET, HEAD'),
          405,
          'This is the console, for a browser. GET /__mock/endpoints lists the addresses of the services.',
        );
      } else if (is404) reply.code(404).send({ error: 'The console has no such file. It is at /.' });
      else next();
    });

    await app.register(serveStatic, {
      root: assetPath('dist', 'console'),
      prefix: '/console/',
      // Each file gets a route of its own, so no part of a request's path reaches the disk.
      wildcard: false,
      globIgnore: ['index.html'],
      // npm gives the files of every version the same date, so a browser must not go by it.
      etag: false,
      lastModified: false,
      cacheControl: false,
      acceptRanges: false,
      contentType: false,
      setHeaders: (response, file) =>
        void response.setHeader('Content-Type', `${TYPES[extname(file)]}; charset=utf-8`),
    });

    app.get('/', ({ originalUrl }, reply) => {
      const path = pathOf(originalUrl);
      // The page's addresses are relative, so that it works in a sandbox and behind a proxy.
      return path.endsWith('/')
        ? reply.sendFile('index.html')
        : reply.redirect(`./${path.split('/').at(-1)}/`);
    });
  });
}
