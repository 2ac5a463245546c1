import type { JournalEntry } from '../journal/entry.js';
import type { SavedResponse } from '../scenario/saved-response.js';
import type { ServiceName } from '../services/registry.js';
import type { Objection } from '../documents/acknowledgement/objection.js';
import type { Piece } from '../xml/write.js';
import type { Exchange } from './exchange.js';
import type { Refusal } from './refusal.js';

/** What a service makes of a request. */
export interface Decision<Details = unknown> {
  refusal?: Refusal;
  /** Absent where the request gets no acknowledgement, or is refused. */
  acknowledgement?: JournalEntry['acknowledgement'];
  /** Why the acknowledgement is negative. */
  rejection?: Pick<Refusal, 'explanation' | 'where'>;
  /** Under `--strict`, a finding refuses an accepted request. With this, it also comes before this refusal or rejection. */
  yieldsToFindings?: boolean;
  /** What `commit` and `reply` need. */
  details?: Details;
}

export interface Reply {
  status: number;
  contentType?: string;
  headers?: Record<string, string>;
  /** A large body comes in pieces, and is streamed. An empty piece lets other requests in during long work. */
  body: string | Iterable<Piece>;
  /** Holds it back for so long, by the mock's clock or the real one. */
  lateMs?: number;
}

/** What is to be answered. Without a refusal, the request was read and judged. */
export interface Conclusion<Request, Details, Receipt> {
  request?: Request;
  refusal?: Refusal;
  details?: Details;
  /** Absent unless it was committed. */
  receipt?: Receipt;
  /** A rule's saved response, which takes the place of the service's own. */
  replayed?: Reply;
}

/** The steps of one service. `runExchange` takes a request through them, and owns all that is between them. */
export interface Service<Input, Request = unknown, Details = unknown, Receipt = unknown> {
  name: ServiceName;
  /** Its own words for the outcomes that all services have. */
  outcomes: {
    success: string;
    invalidXml: string;
    /** Without it, `--strict` gives a negative acknowledgement. */
    strict?: string;
    failure: string;
  };

  /** Parses, authenticates and notes the facts. To refuse, it throws a RefusalError, a SoapFault or an XmlError. */
  read(input: Input, exchange: Exchange): Request | Promise<Request>;
  /** Stores nothing. It may throw as `read` does. It cannot wait, so nothing changes between it and `commit`. */
  judge(request: Request, exchange: Exchange): Decision<Details>;
  /** The decision on a request that is to get a negative acknowledgement, whatever it holds. */
  reject?(request: Request, objection: Objection): Decision<Details>;
  /** Stores all of a decision in one transaction. It also gets refusals, which a service may keep a record of. */
  commit?(request: Request, decision: Decision<Details>, exchange: Exchange): Receipt;
  /** Absent on a channel that answers in its own protocol. */
  reply?(conclusion: Conclusion<Request, Details, Receipt>, exchange: Exchange): Reply | Promise<Reply>;
  /** Whether a rule may answer this request with a saved response. Without it, one may. */
  takesSaved?(saved: SavedResponse, request: Request): boolean;
  /** Answers with saved XML, as `reply` would with its own. Without it, that is sent as it is. */
  replay?(
    saved: SavedResponse,
    conclusion: Conclusion<Request, Details, Receipt>,
    exchange: Exchange,
  ): Reply | undefined;
  /** Runs once the outcome is known. A failure here is reported, and does not change the answer. */
  finish?(exchange: Exchange): void | Promise<void>;
}

export interface HttpRequest {
  /** Already unzipped. */
  body: Buffer;
  contentType: string;
  headers: Readonly<Record<string, string | string[] | undefined>>;
  /** Frees the memory of a large `body`, which is then empty. For a service that has taken all it needs from it. */
  release?: () => void;
}

/** A service behind HTTP. One that takes GET finds its route and query in the exchange's `url`. */
export interface HttpService<Request = unknown, Details = unknown, Receipt = unknown> extends Service<
  HttpRequest,
  Request,
  Details,
  Receipt
> {
  maxBytes: number;
  /** The explanation for a body beyond `maxBytes`. */
  tooLarge: string;
  /** The answer to a GET such as `?wsdl`, for a service at `address`. */
  metadata?(address: string, query: string): Promise<string | undefined>;
}

export const mediaTypeOf = (contentType: string): string => contentType.split(';', 1)[0].trim().toLowerCase();

/** A request that is valid now, and who should send it. */
export interface Example {
  /** The whole request body, or the URL for a service that takes GET. */
  envelope: string;
  /** The document alone. */
  document: string;
  contentType: string;
  /** Where to send it, below the sandbox's URL. */
  path: string;
  user: string;
}
