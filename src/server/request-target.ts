import { maxHeaderSize } from 'node:http';

/** A client that speaks to a proxy names the whole URL, and a server must take that too (RFC 9112, 3.2.2). */
const SCHEME_AND_HOST = /^https?:\/\/[^/?#]*\/?/i;
const SANDBOX_PREFIX = /^\/+sandboxes\/+([^/?]+)\/?/i;

/** How every route is matched. */
export const ROUTER_OPTIONS = {
  caseSensitive: false,
  ignoreTrailingSlash: true,
  ignoreDuplicateSlashes: true,
  maxParamLength: maxHeaderSize,
  // Of a repeated key, the last value counts.
  querystringParser: (query: string): Record<string, string> =>
    Object.fromEntries(new URLSearchParams(query)),
};

const originForm = (target: string): string => target.replace(SCHEME_AND_HOST, '/');

export const pathOf = (target: string): string => originForm(target).split('?')[0];

export const sandboxIdOf = (target: string): string | undefined =>
  SANDBOX_PREFIX.exec(originForm(target))?.[1];

/** The path and query, less the sandbox's prefix. */
export const withinSandbox = (target: string): string => originForm(target).replace(SANDBOX_PREFIX, '/');
