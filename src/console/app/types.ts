import type { Message } from '../../sandbox/message.js';

export type { ClockState, JournalPage, MismatchView } from '../../control/types.js';
export type * from '../../control/views.js';
export type { Finding, JournalEntry, Payload } from '../../journal/entry.js';
export type { Check, Verdict } from '../../scenario/verdict.js';
export type { Message };

export type TrafficEntry = Record<string, unknown>;
export type MarketJson = Partial<Record<string, Record<string, TrafficEntry>>>;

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
  descriptions: string[];
  rules: RuleView[];
  limits: Record<string, number>;
  settings: Record<string, string>;
  quirks: string[];
}
