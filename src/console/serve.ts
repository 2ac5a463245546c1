import { readFile } from 'node:fs/promises';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { assetPath } from '../input/assets.js';

/** All that is served. No part of a request's path reaches the disk. */
const FILES = new Map([
  ['/', ['index.html', 'text/html']],
  ['/console/app.js', ['app.js', 'text/javascript']],
  ['/console/app.css', ['app.css', 'text/css']],
  ['/console/icon.svg', ['icon.svg', 'image/svg+xml']],
  ['/console/licences.txt', ['licences.txt', 'text/plain']],
]);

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

export async function serveConsole(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  reply.headers({
    'Content-Security-Policy': POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'same-origin',
    'Cache-Control': 'no-cache',
  });
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    const error =
      'This is the console, for a browser. GET /__mock/endpoints lists the addresses of the services.';
    return reply.code(405).headers({ Allow: 'GET, HEAD', 'X-Mock-Explanation': error }).send({ error });
  }
  const [path, asked] = [request.url, request.originalUrl].map((url) =>
    url.split('?')[0].replace(/\/+/g, '/'),
  );
  const [name, type] = FILES.get(path) ?? [];
  if (!name) return reply.code(404).send({ error: 'The console has no such file. It is at /.' });
  // The page's addresses are relative, so that it works in a sandbox and behind a proxy.
  if (path === '/' && !asked.endsWith('/')) return reply.redirect(`./${asked.split('/').at(-1)}/`);
  return reply.type(`${type}; charset=utf-8`).send(await readFile(assetPath('dist', 'console', name)));
}
