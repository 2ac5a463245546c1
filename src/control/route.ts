import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { FastifyBaseLogger, FastifyInstance } from 'fastify';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Sandboxes } from '../sandbox/sandboxes.js';
import type { SchemaTypes } from './schemas.js';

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

/** A JSON array whose items are fetched one by one as they are sent. */
export interface LongList<Key> {
  keys: Key[];
  /** Undefined leaves out an item that has gone meanwhile. */
  fetch: (key: Key) => unknown;
  /** About how large an item can be, if that is more than a few KB. */
  largestBytes?: number;
  /** The JSON around the array. */
  before?: string;
  after?: string;
}

declare module 'fastify' {
  // These are set on the requests of the control API and the console.
  interface FastifyRequest {
    mock: ServerContext;
    sandbox: Sandbox;
  }

  interface FastifyReply {
    sendList<Key>(list: LongList<Key>): this;
  }

  interface FastifyContextConfig {
    /** The route may run although its sandbox was reset after the request began. */
    survivesReset?: boolean;
  }
}

/** Takes the routes below /__mock. Their schemas check requests, type the handlers and make the OpenAPI document. */
export type ControlApi = FastifyInstance<
  Server,
  IncomingMessage,
  ServerResponse,
  FastifyBaseLogger,
  SchemaTypes
>;

/** A refusal with a status of its own. An InputError is a 400. */
export class ControlError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}
