import { describeEntry } from '../journal/describe.js';
import type { JournalEntry } from '../journal/entry.js';
import type { Market } from '../market/market.js';
import { canGive, describeWhen, differences } from './match.js';
import type { Rule } from './scenario.js';
import type { Check, Nearest } from './verdict.js';

/** The request that came closest to firing a rule. `reason` says what stopped one that matched. */
export interface NearMiss extends Nearest {
  reason?: string;
}

export interface CountedRule extends Rule {
  index: number;
  /** Requests that it matched, and those of them that it answered. */
  matched: number;
  used: number;
}

function reasonFor(rule: CountedRule, { service, rule: winner }: JournalEntry): string {
  if (service !== 'mock' && !canGive(service, rule.respond))
    return `A request matched, but ${service} has no such response.`;
  if (winner && winner.index < rule.index) return 'A request matched, but an earlier rule answered it.';
  return 'A request matched, but was refused before the rules were tried.';
}

/** The nearer of an earlier miss and this request. */
export function nearerMiss(
  rule: CountedRule,
  earlier: NearMiss | undefined,
  entry: JournalEntry,
  market: Market,
): NearMiss {
  if (earlier?.differences.length === 0) return earlier;
  const missed = differences(rule.when ?? {}, entry, market);
  if (earlier && earlier.differences.length <= missed.length) return earlier;
  const reason = missed.length === 0 ? reasonFor(rule, entry) : undefined;
  return { id: entry.id, request: describeEntry(entry), differences: missed, reason };
}

function whyUnfired(
  { times, matched, after = 0, probability }: CountedRule,
  miss: NearMiss | undefined,
): string {
  const requests = `${matched} request${matched === 1 ? '' : 's'}`;
  if (times === 0) return 'It has times: 0.';
  if (matched > after) return `It matched ${requests}, and its probability of ${probability} let them by.`;
  if (matched > 0) return `It matched ${requests}, and lets the first ${after} by.`;
  return miss ? (miss.reason ?? 'No request matched it.') : 'No request came.';
}

/** Whether a rule has fired, and if not, why. */
export function checkOf(rule: CountedRule, miss: NearMiss | undefined): Check {
  const { index, description, when, used } = rule;
  const name = `rule ${index + 1} (${description ?? describeWhen(when)})`;
  if (used > 0)
    return { name, passed: true, message: `It fired ${used === 1 ? 'once' : `${used} times`}.`, nearest: [] };
  const nearest = miss ? [{ id: miss.id, request: miss.request, differences: miss.differences }] : [];
  return { name, passed: false, message: `It never fired. ${whyUnfired(rule, miss)}`, nearest };
}
