import type { Document, Format, ReadSeries } from '../../documents/model.js';
import type { Role } from '../../codes/codes.js';
import type { INBOUND_FLOWS } from './index.js';
import type { Inbound } from './checks/inbound.js';
import type { ExampleBuilder } from './example-builder.js';

/** A data flow that parties send to eSett. */
export interface InboundFlow {
  code: (typeof INBOUND_FLOWS)[number];
  /** The first one is that of its example. */
  formats: readonly Format[];
  /** The header values that tell it from other flows of its format. */
  recognisedBy: Readonly<Record<string, readonly string[]>>;
  /** For flows that share even their header: a code that the first series has, or does not have. */
  recognisedBySeries?: { element: string; code: string; isPresent: boolean };
  roles: readonly Role[];
  /** Spot prices may be addressed to the Selecting Service, and forwarded by it. */
  viaSelectingService?: boolean;
  /**
   * Checks one series against the market, and notes what it changes. Throws a Rejection.
   * A series with many periods comes in several calls, each with some of them.
   */
  take(series: ReadSeries, message: Inbound): void;
  /** A report that the builder's sender may make now, if there is one. */
  example(builder: ExampleBuilder): Document | undefined;
}
