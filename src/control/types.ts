import type { JournalEntry } from '../journal/entry.js';

// What the control API and the library both take and give.

export interface ClockState {
  now: string;
  frozen: boolean;
  /** After a jump: the delivery days whose results fell due and were not sent, if there are any. */
  skipped?: { results: 'intermediate' | 'final'; firstDay: string; lastDay: string }[];
  /** After a jump: the days whose data packages fell due and were not sent, if there are any. */
  skippedPackages?: { firstDay: string; lastDay: string };
}

export interface ClockChange {
  now?: string | Date;
  frozen?: boolean;
  /** A duration such as `P2D` or `90m`. */
  advance?: string;
}

export interface JournalPage {
  entries: JournalEntry[];
  /** How many older entries have given way. */
  dropped: number;
}

/** An exchange among those of all sandboxes. */
export interface TrafficItem extends JournalEntry {
  sequence: number;
  sandbox: { id: string; name?: string; deleted: boolean };
}

export interface TrafficPage {
  entries: TrafficItem[];
  generation: string;
}

export interface MailboxQuery {
  /** The `message_id` of an upload, to get its acknowledgement. */
  inReplyTo?: string;
  dataFlow?: string;
  /** The code of a data package, to get only its files. */
  package?: string;
  /** Only messages with a higher `sequence`. */
  after?: number;
  /** How long to wait for a first message, such as `5s`. */
  wait?: string;
}

/** An ISP of a bilateral trade for which the two BRPs reported different values. They are positive from Out to In. */
export interface MismatchView {
  trade: string;
  mba: string;
  period: string;
  inBrp?: string;
  outBrp?: string;
  inMwh: number;
  outMwh: number;
  matchedMwh: number;
  firstGate: string;
  secondGate: string;
}
