import type { Message } from '../../sandbox/message.js';

export type { ClockState, JournalPage } from '../../control/types.js';
export type * from '../../control/views.js';
export type { Finding, JournalEntry, Payload } from '../../journal/entry.js';
export type { Check, Verdict } from '../../scenario/verdict.js';
export type { Message };

export type Entry = Record<string, unknown>;
export type Market = Partial<Record<string, Record<string, Entry>>>;

export interface Party {
  id: string;
  name: string;
  code: string;
  codingScheme: string;
  roles: string[];
}

export interface RuleState {
  index: number;
  description?: string;
  when?: Entry;
  respond: Entry;
  times?: number;
  after?: number;
  probability?: number;
  matched: number;
  used: number;
  remaining?: number;
}

export interface ScenarioState {
  descriptions: string[];
  rules: RuleState[];
  limits: Record<string, number>;
  settings: Record<string, string>;
  quirks: string[];
}
