import type { Channel } from '../market/channels.js';
import type { Quirk } from '../documents/quirk-names.js';
import type { Source } from '../input/source.js';
import type { DataStatus, ExchangeChannel } from '../journal/entry.js';
import type { ServiceName } from '../services/registry.js';
import type { JournalLimits } from '../journal/filter.js';
import type { MarketChanges } from '../market/market-file.js';
import type { RealismName } from '../series/realism.js';
import type { ACKNOWLEDGEMENTS, CONNECTIONS } from './vocabulary.js';
import type { ResultCode } from '../services/msgs/index.js';

/** One value, or a list of which any will do. */
export type AnyOf<T> = T | T[];

/** Which requests a rule or an expectation is about. All given keys must match. */
export interface When {
  service?: AnyOf<ServiceName>;
  channel?: AnyOf<ExchangeChannel>;
  dataFlow?: AnyOf<string>;
  user?: AnyOf<string>;
  /** A party's id or code. */
  sender?: AnyOf<string>;
  role?: AnyOf<string>;
  /** INFS request attributes. A value is a code, or an id in the market. */
  attributes?: Record<string, AnyOf<string>>;
  /** All of the request's attributes or query parameters, as they were sent. It must have no others. */
  parameters?: Record<string, AnyOf<string>>;
  /** A date or `start/end`, which the request's period must overlap. */
  period?: string;
  /** `*` stands for any text. */
  documentId?: AnyOf<string>;
}

export interface WhenAnswered extends When {
  outcome?: AnyOf<string>;
  acknowledgement?: 'accepted' | 'rejected';
  /** Whether the values in the answer could still change. With `period`, those of that period. */
  dataStatus?: DataStatus;
}

export type AcknowledgementKind = (typeof ACKNOWLEDGEMENTS)[number];

/** A saved response, as an envelope or a bare document. */
export interface SavedDocument {
  /** Relative to the scenario's file. */
  file?: string;
  text?: string;
  /** Without it, 200, or 500 for a fault. */
  status?: number;
  headers?: Record<string, string>;
}

export interface Respond {
  document?: SavedDocument;
  fault?: string;
  resultCode?: ResultCode;
  acknowledgement?: AcknowledgementKind | { kind: AcknowledgementKind; delay?: string; reasonCode?: string };
  message?: string;
  http?: number | { status: number; headers?: Record<string, string>; body?: string };
  connection?: (typeof CONNECTIONS)[number];
  /** How long to wait before answering, such as `200ms`. */
  delay?: string;
  /** How long the body takes to arrive. */
  slowBody?: string;
  /** Closes the connection after this many bytes of the body. `true` is half of them. */
  cutOff?: boolean | number;
  /** Applies the upload before the failure. */
  processed?: boolean;
}

export interface Rule {
  description?: string;
  when?: When;
  times?: number;
  after?: number;
  probability?: number;
  /** Makes it a failed check if the rule never fires. */
  required?: boolean;
  respond: Respond;
}

/** The time from a failed attempt to the next. A list gives the pauses after failures in a row, and its last repeats. */
export interface Backoff {
  atLeast?: AnyOf<string>;
  atMost?: AnyOf<string>;
}

/** Messages from eSett that reached a party's own server or queue. */
export interface Delivered {
  /** A party's id or code. */
  party?: AnyOf<string>;
  dataFlow?: AnyOf<string>;
  /** The code of a data package, to count only its files. */
  package?: AnyOf<string>;
  channel?: AnyOf<Channel>;
}

export interface Expectation {
  description?: string;
  when?: WhenAnswered;
  count?: number;
  atLeast?: number;
  atMost?: number;
  never?: boolean;
  /** The outcome of every request that matches. */
  outcome?: AnyOf<string>;
  order?: WhenAnswered[];
  backoff?: Backoff;
  /** Counts delivered messages, in place of requests. */
  delivered?: Delivered;
  /** Whether to count from the scenario's loading, or from the sandbox's start or reset. */
  since?: 'load' | 'start';
}

export interface DataChange {
  dataFlow: string;
  filter?: Record<string, string>;
  /** Needed unless the values come from a file, which it then cuts short. */
  period?: string;
  resolution?: 'PT15M' | 'PT1H';
  value?: number;
  values?: number[];
  remove?: boolean;
  /** A CSV file with times and values, relative to the scenario file or else to the working folder. */
  file?: string;
  /** The text of such a file. */
  csv?: string;
  /** The heading of the values. */
  column?: string;
  /** For each heading, the filter of the series that it feeds. */
  columns?: Record<string, Record<string, string>>;
  /** Takes only the rows that have these texts under these headings. */
  where?: Record<string, string>;
  timeColumn?: string;
  /** The zone of times that have no offset, such as `UTC` or `Europe/Helsinki`. */
  timeZone?: string;
  timeMarks?: 'start' | 'end';
  dateOrder?: 'day-first' | 'month-first';
  decimal?: 'comma' | 'point';
  /** Such as `kWh`, `MW` or `NOK/MWh`. */
  unit?: string;
  factor?: number;
  quality?: 'metered' | 'temporary' | 'estimated' | 21 | 56 | '21' | '56';
  /** The entry is in force from this time on the mock's clock, and until the next. */
  visibleFrom?: string | Date;
  visibleUntil?: string | Date;
}

export interface Limits extends JournalLimits {
  valuesPerRequest: number;
  valuesPerMinute: number;
  /** The size at which a document of a data package is split. */
  packageBytes: number;
}

export type Sign = 'negative' | 'positive';

export interface Settings {
  /** The sign of consumption on the wire. */
  consumptionSign: Sign;
  /** The sign of a SettlementAmount that the party pays. */
  paymentSign: Sign;
  /** What InQty holds in a BRP's imbalance. OutQty holds the other. */
  inQty: 'deficit' | 'surplus';
  /** What the sales prices, B24 and Z74, apply to. The purchase prices, B25 and Z75, apply to the other. */
  salesPrice: 'surplus' | 'deficit';
  /** Makes generated data arrive late, get revised and follow the market of its date. */
  realism: AnyOf<RealismName | 'all'>;
}

export interface Scenario {
  $schema?: string;
  description?: string;
  /** Scenarios that ship, which are loaded before this one. */
  include?: AnyOf<string>;
  clock?: { now?: string | Date; frozen?: boolean };
  limits?: Partial<Limits>;
  settings?: Partial<Settings>;
  /** Usernames that the market lacks, and that log in with any password. They act for no party. */
  guests?: string[];
  rules?: Rule[];
  expect?: Expectation[];
  market?: MarketChanges;
  data?: DataChange[];
  quirks?: AnyOf<Quirk | 'all'>;
}

/** Scenarios that have passed their schema, in the order given. */
export type Scenarios = readonly Source<Scenario>[];

export const DEFAULT_LIMITS: Limits = {
  valuesPerRequest: 74_000,
  valuesPerMinute: 740_000,
  packageBytes: 50 * 1024 * 1024,
  journalEntries: 5000,
  journalBytes: 24 * 1024 * 1024,
};

export const DEFAULT_SETTINGS: Settings = {
  consumptionSign: 'negative',
  paymentSign: 'negative',
  inQty: 'deficit',
  salesPrice: 'surplus',
  realism: [],
};
