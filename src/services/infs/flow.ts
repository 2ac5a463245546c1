import type { MeasuredColumn } from '../../documents/columns.js';
import type { Document, Fields, Format } from '../../documents/model.js';
import type { Role } from '../../codes/codes.js';
import type { Party } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { AttributeName, INFS_FLOWS } from './index.js';
import type { Series } from '../../series/series.js';
import type { Resolution } from '../../time/resolution.js';
import type { Span } from '../../time/span.js';
import type { Attribute } from './attributes.js';
import type { Query } from './query.js';

/** What every flow says of itself. Validation, examples, the console's forms and docs/flows.md all read it. */
export interface Description {
  code: (typeof INFS_FLOWS)[number];
  /** The 2022 guide's name for it. */
  formerName?: string;
  roles: readonly Role[];
  /** Who sees what, in words. */
  visibility: string;
  /** Empty for a flow without time series. */
  resolutions: readonly Resolution[];
  attributes: readonly Attribute[];
  format: Format;
  /** Rules that span several attributes. Throws a fault, or notes a finding. */
  check?(query: Query, exchange: Exchange): void;
}

/** A party in a role, or everyone in it. */
export type Viewer = readonly [role: Role, party: Party | 'all' | undefined];

/** A series for a span in which its owners stay the same. */
export interface Offer {
  /** Its identification in the document. */
  id: string;
  series: Series;
  span: Span;
  viewers: readonly Viewer[];
  /** Its value of each attribute that filters: a market id or a code. */
  filters: Partial<Record<AttributeName, string | readonly (string | undefined)[] | undefined>>;
  fields: Fields;
}

export interface SeriesFlow extends Description {
  /** All that the market has of this flow. */
  offers(market: Market): Iterable<Offer>;
  /**
   * Set where the guide asks for ids that are unique in the document. Elsewhere an id names an entry of the market,
   * and stays the same when that changes BRP.
   */
  hasUniqueIds?: boolean;
  /** `shown` is the span of the values in the response, and `first` is its first series. */
  header(query: Query, shown: Span, first: Offer): Fields;
  columns(series: Series, query: Query): MeasuredColumn[];
  /** Series elements that depend on the request or the clock. */
  fields?(offer: Offer, query: Query): Fields;
  /** Narrows an offer for one request. */
  window?(offer: Offer, query: Query): Span;
}

export interface StructureFlow extends Description {
  /** The header's own elements, or nothing if there is no data. */
  structure(query: Query): Document['header'] | undefined;
}

export type InfsFlow = SeriesFlow | StructureFlow;
