import type { Message } from '../../sandbox/message.js';

export type { ClockState, JournalPage, MismatchView, TrafficItem, TrafficPage } from '../../control/types.js';
export type { PackagesView } from '../../control/packages-view.js';
export type { VersionsView } from '../../control/versions-schema.js';
export type * from '../../control/views.js';
export type { Place } from '../../documents/describe-place.js';
export type { Warning } from '../../input/warning.js';
export type { Finding, JournalEntry, Payload } from '../../journal/entry.js';
export type { Check, Verdict } from '../../scenario/verdict.js';
export type { Message };

export type TrafficEntry = Record<string, unknown>;
export type MarketJson = Partial<Record<string, Record<string, TrafficEntry>>>;

export interface SandboxView {
  id: string;
  name?: string;
}

export interface PartySummary {
  id: string;
  name: string;
  code: string;
  codingScheme: string;
  roles: string[];
}

export interface RuleView {
  index: number;
  description?: string;
  when?: TrafficEntry;
  respond: TrafficEntry;
  times?: number;
  after?: number;
  probability?: number;
  matched: number;
  used: number;
  remaining?: number;
}

export interface ScenarioState {
  /** The keys that it sets, such as `rules`. */
  keys: string[];
  descriptions: string[];
  rules: RuleView[];
  limits: Record<string, number>;
  settings: Record<string, string | string[]>;
  quirks: string[];
}
