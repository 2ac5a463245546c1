import type { Facts, JournalEntry } from '../journal/entry.js';
import type { Market } from '../market/market.js';
import { chance, streamOf } from '../series/noise.js';
import { parseDuration } from '../time/duration.js';
import { canGive, differences } from './match.js';
import type { AcknowledgementKind, Respond, Rule } from './scenario.js';
import { checkOf, nearerMiss } from './unfired.js';
import type { CountedRule, NearMiss } from './unfired.js';
import type { Check } from './verdict.js';

const LATE_BY_MS = 15 * 60_000;

export interface RuleState extends CountedRule {
  /** Absent when there is no limit. */
  remaining?: number;
}

/** Whether the transport answers in the service's place. */
export const bypassesService = ({ http, connection }: Respond): boolean =>
  http !== undefined || connection !== undefined;

/** Whether the client is left with a failure, so that an upload must not be stored unless `processed`. */
export function fails(respond: Respond): boolean {
  const { fault, resultCode = 'MESSAGE_RECEIVED', cutOff = false } = respond;
  return (
    bypassesService(respond) || fault !== undefined || resultCode !== 'MESSAGE_RECEIVED' || cutOff !== false
  );
}

export interface AcknowledgementRule {
  kind?: AcknowledgementKind;
  delayMs: number;
  reasonCode: string;
}

export function acknowledgementRule({ acknowledgement }: Respond): AcknowledgementRule {
  const {
    kind,
    delay,
    reasonCode = '999',
  } = typeof acknowledgement === 'object' ? acknowledgement : { kind: acknowledgement };
  // An invalid duration makes luxon load Intl's data, which takes long.
  const delayMs = delay === undefined ? undefined : parseDuration(delay);
  return { kind, delayMs: delayMs ?? (kind === 'late' ? LATE_BY_MS : 0), reasonCode };
}

/** A scenario's rules and what is left of them. */
export class Rules {
  readonly states: RuleState[];
  readonly #misses = new Map<RuleState, NearMiss | undefined>();

  constructor(
    rules: readonly Rule[],
    private readonly seed: number,
  ) {
    this.states = rules.map((rule, index) => ({
      ...rule,
      index,
      matched: 0,
      used: 0,
      remaining: rule.times,
    }));
  }

  /** Uses up the first rule that matches and has uses left. Nothing here waits, so counts are atomic. */
  fire(
    facts: Facts,
    market: Market,
    isEligible: (respond: Respond) => boolean = () => true,
  ): RuleState | undefined {
    for (const rule of this.states) {
      const { when = {}, respond, after = 0, probability = 1 } = rule;
      if (rule.remaining === 0 || !isEligible(respond) || !canGive(facts.service, respond)) continue;
      if (differences(when, facts, market).length > 0 || ++rule.matched <= after) continue;
      if (chance(streamOf(this.seed, `rule ${rule.index}`), rule.matched) >= probability) continue;
      rule.used++;
      if (rule.remaining !== undefined) rule.remaining--;
      return rule;
    }
    return undefined;
  }

  /** Notes how near a request came to each rule that has not fired yet. */
  observe(entry: JournalEntry, market: Market): void {
    for (const rule of this.states)
      if (rule.used === 0) this.#misses.set(rule, nearerMiss(rule, this.#misses.get(rule), entry, market));
  }

  /** Takes over what is known of `earlier`, whose rules are the last of these. */
  continueFrom(earlier: Rules): void {
    const added = this.states.length - earlier.states.length;
    for (const old of earlier.states) {
      const { index, matched, used, remaining } = old;
      const rule = Object.assign(this.states[added + index], { matched, used, remaining });
      this.#misses.set(rule, earlier.#misses.get(old));
    }
  }

  /** Whether each of the rules that are `required`, or each of the others, has fired. */
  checks(required: boolean): Check[] {
    return this.states
      .filter((rule) => (rule.required ?? false) === required)
      .map((rule) => checkOf(rule, this.#misses.get(rule)));
  }
}
