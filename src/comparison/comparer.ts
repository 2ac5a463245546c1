import type { Sandbox } from '../sandbox/sandbox.js';
import type { FidelityRow } from './rows.js';

/** A request as `record` saved it, with its secrets masked. */
export interface RecordedRequest {
  /** When it was sent, in milliseconds. */
  time: number;
  method: string;
  /** The path and query that it would have in the mock. */
  url: string;
  /** With names in small letters. */
  headers: Readonly<Record<string, string | undefined>>;
  /** Absent if it could not be saved. */
  text?: string;
}

/** Something that eSett sent. Only a recording has more than the text. */
export interface SavedMessage {
  text: string;
  status?: number;
  contentType?: string;
  request?: RecordedRequest;
}

/** Its words go into a report that users share, so they hold no quantity, party code, name or login. */
export interface Difference {
  /** Such as `ScheduleDocument/ProcessType/@v`. */
  place: string;
  /** What eSett does and what the mock does, as sentences. */
  message: string;
  row: FidelityRow;
  /** What makes the mock do as eSett does, such as `quirks: [pt60m]`. */
  setting?: string;
}

export interface Comparison {
  /** What the message is, such as `IM response`. */
  kind: string;
  differences: Difference[];
  /** For a recording: a sentence on whether the mock would have judged the request alike. */
  verdict?: string;
  /** Why it was not compared. */
  skipped?: string;
}

/** What a service knows of its own messages, for `esett-mock compare`. */
export interface Comparer {
  /** Whether a message that comes without its request is this service's. */
  recognises(text: string): boolean;
  /**
   * `sandbox` has the default market, and the user's quirks and settings. Its clock stands at the time of the
   * recording. A message that cannot be read gives an InputError or an XmlError.
   */
  compare(message: SavedMessage, sandbox: Sandbox): Comparison | Promise<Comparison>;
}
