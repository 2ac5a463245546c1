import type { FastifyReply } from 'fastify';
import type { z } from 'zod';
import type { Source } from '../input/source.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Sandboxes } from '../sandbox/sandboxes.js';

/** The addresses of the channels that are on. */
export interface ChannelUrls {
  sftpUrl?: string;
  smtpUrl?: string;
  amqpUrl?: string;
}

/** The server as a whole. */
export interface ServerContext {
  sandboxes: Sandboxes;
  urlOf(sandbox: Sandbox): string;
  /** With `hostname`, they are for a client that reaches us by that name. */
  channelUrls(sandbox: Sandbox, hostname?: string): ChannelUrls;
}

export interface ControlCall<Query = unknown, Body = unknown> {
  server: ServerContext;
  sandbox: Sandbox;
  params: Record<string, string>;
  query: Query;
  /** The body, read as YAML or JSON and checked against the route's schema. */
  body: Source<Body>;
  /** The body as it came, for a route without a schema. */
  bytes: Buffer;
  contentType: string | undefined;
  /** Aborts when the client goes away. */
  signal: AbortSignal;
  /** For a route that sets headers. */
  reply: FastifyReply;
}

/** A route of the control API. Its schemas both check requests and make up the OpenAPI document. */
export interface Route<Query = unknown, Body = unknown> {
  method: 'GET' | 'PUT' | 'POST' | 'PATCH' | 'DELETE';
  /** Below /__mock, with parameters as in `/mailbox/{party}`. */
  path: string;
  summary: string;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** The media type of a body that is not YAML or JSON. */
  consumes?: string;
  maxBytes?: number;
  status?: 200 | 201 | 204;
  /** The schema of a JSON response, or the media type of another. */
  response?: z.ZodType | string;
  handle(call: ControlCall<Query, Body>): unknown;
}

/** Ties a handler's types to its schemas. */
export const route = <Query, Body>(definition: Route<Query, Body>): Route => definition;

/** A refusal with a status of its own. An InputError is a 400. */
export class ControlError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}
