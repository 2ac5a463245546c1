import type { Market } from '../../market/market.js';
import { listFrom } from '../../scenario/match.js';
import type { When } from '../../scenario/scenario.js';
import { listOf, quote } from '../../text/suggest.js';
import { flawsOfAreas, flawsOfAttributes } from './attributes.js';
import type { Flaw } from './never-matches.js';
import type { RequestKind } from './request-kinds.js';
import { unknownSenders } from './senders.js';

/** What a scenario is held against. */
export interface Surroundings {
  market: Market;
  /** Logins that a scenario lets in although the market lacks them. */
  guests: readonly string[];
  /** The flag that would open each channel that is closed. */
  closedChannels: Readonly<Record<string, string>>;
}

/** Words in a `when` that no valid request has. */
export function* unknownNames(
  when: When,
  kinds: readonly RequestKind[],
  { market, guests }: Surroundings,
): Iterable<Flaw> {
  // A guest acts for no party, so its sender may be any.
  if (!listFrom(when.user).some((it) => guests.includes(it))) yield* unknownSenders(when, market);
  yield* flawsOfAttributes(when, kinds, market);
  yield* flawsOfAreas(when, market);
  for (const id of listFrom(when.documentId).filter((it) => /^\^|^\.\*|\$$|\\[dw]|\[\w-\w\]/.test(it))) {
    const message = `${quote(id)} looks like a regular expression, and is compared as text. Use * for any text, as in "plan-*".`;
    yield { code: 'unknown-name', key: ['documentId'], message };
  }
}

export function closedChannel({ channel }: When, { closedChannels }: Surroundings): Flaw[] {
  const flags = listFrom(channel).map((it) => closedChannels[it]);
  if (flags.length === 0 || !flags.every(Boolean)) return [];
  const message = `can never match: this mock does not listen on that channel. Start it with ${listOf(flags)}.`;
  return [{ code: 'never-matches', key: ['channel'], message }];
}
