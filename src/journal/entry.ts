import type { Place } from '../documents/describe-place.js';
import type { ServiceName } from '../services/registry.js';

export type { Place };

/** `manual` is an upload by hand, through the console. */
export const EXCHANGE_CHANNELS = ['webservice', 'sftp', 'mail', 'amqp', 'manual'] as const;
export type ExchangeChannel = (typeof EXCHANGE_CHANNELS)[number];

/** The outcome of a request that was answered with what it asked for. */
export const OK = 'OK';

export const DATA_STATUSES = ['preliminary', 'final'] as const;
export type DataStatus = (typeof DATA_STATUSES)[number];

/** What is known of a request. Rules and expectations match on these. */
export interface Facts {
  service: ServiceName;
  channel: ExchangeChannel;
  dataFlow?: string;
  user?: string;
  /** The party's id in the market. */
  sender?: string;
  senderCode?: string;
  role?: string;
  attributes?: Record<string, string[]>;
  /** `start/end`, in UTC. */
  period?: string;
  documentId?: string;
}

/** Something doubtful that the mock let pass. */
export interface Finding {
  code: string;
  message: string;
  line?: number;
  place?: Place;
  /** Advice on usage. It never refuses or fails anything, not even with `--strict`. */
  advice?: boolean;
}

export interface Header {
  name: string;
  value: string;
}

export interface Payload {
  contentType?: string;
  /** The size of the whole, of which the journal may keep only the start. */
  bytes: number;
  truncated: boolean;
  /** Present when bodies are asked for. Passwords are masked. */
  body?: string;
  /** Present with `body`, for an exchange over HTTP. Secrets are masked. */
  headers?: Header[];
}

/** A failure that is no fault of the client's: a bug in the mock, or a disk that does not take its database. */
export interface MockFailure {
  kind: 'bug' | 'storage';
  stack?: string;
}

export interface JournalEntry extends Omit<Facts, 'service' | 'channel'> {
  /** `mock`, on the channel `internal`, is a failure of the mock's own outside any exchange. */
  service: ServiceName | 'mock';
  channel: ExchangeChannel | 'internal';
  id: number;
  /** By the mock's clock. */
  time: string;
  durationMs: number;
  /** `OK`, a fault's name, a result code, `HTTP 503` or `connection reset`. */
  outcome: string;
  /** Whether the client got a refusal, a negative acknowledgement or no proper answer. */
  failed: boolean;
  /** Absent for a POST, and on other channels. A GET has its parameters in `url`. */
  method?: 'GET';
  url?: string;
  status?: number;
  messageId?: string;
  acknowledgement?: 'accepted' | 'rejected';
  /** For an answer with time series: `final` if the settlement of all its days was. */
  dataStatus?: DataStatus;
  /** For an answer with time series: the part of the period asked for that was final, as start/end in UTC. */
  finalPeriod?: string;
  /** The scenario rule that fired, counted from 0. */
  rule?: { index: number; description?: string };
  explanation?: string;
  mockFailure?: MockFailure;
  /** The line at fault, in the request or in the document that it carries. */
  line?: number;
  lineIn?: 'request' | 'document';
  /** The same line, with the column, element, series and position. The explanation ends with it in words. */
  place?: Place;
  findings: Finding[];
  request: Payload;
  response: Payload;
}
