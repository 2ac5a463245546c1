import type { ServiceName } from '../journal/entry.js';
import type { Piece } from '../xml/write.js';
import type { Exchange } from './exchange.js';

export interface HttpRequest {
  /** Already unzipped. */
  body: Buffer;
  contentType: string;
  headers: Readonly<Record<string, string | string[] | undefined>>;
}

export interface Reply {
  status: number;
  contentType?: string;
  headers?: Record<string, string>;
  /** A large body comes in pieces, and is streamed. */
  body: string | Iterable<Piece>;
}

/** A service behind a POST route. The server records the exchange, and does what a rule asks of the transport. */
export interface HttpService {
  name: ServiceName;
  maxBytes: number;
  /** The explanation for a body beyond `maxBytes`. */
  tooLarge: string;
  /** Sets `exchange.result`. Returns nothing when a rule answers in its place. */
  handle(exchange: Exchange, request: HttpRequest): Promise<Reply | undefined>;
  /** The answer to a GET such as `?wsdl`, for a service at `address`. */
  metadata?(address: string, query: string): Promise<string | undefined>;
}

/** Refuses below the level of SOAP, where the answer has no body. */
export function httpRefusal(exchange: Exchange, status: number, explanation: string): Reply {
  exchange.conclude(`HTTP ${status}`, explanation);
  return { status, body: '' };
}

export const mediaTypeOf = (contentType: string): string => contentType.split(';', 1)[0].trim().toLowerCase();

/** A request that is valid now, and who should send it. */
export interface Example {
  /** The whole request body. */
  envelope: string;
  /** The document alone. */
  document: string;
  contentType: string;
  /** Where to post it, below the sandbox's URL. */
  path: string;
  user: string;
}
