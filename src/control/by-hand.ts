import { InputError } from '../input/input-error.js';
import { quote, suggest } from '../text/suggest.js';
import type { JournalEntry } from '../journal/entry.js';
import type { User } from '../market/entities.js';
import type { Market } from '../market/market.js';
import type { OutcomeView } from './views.js';

// What a request and an upload have in common when they are sent through the control API.

export function userNamed(market: Market, username: string): User {
  const user = market.get('users', username);
  if (user) return user;
  const names = market.all('users').map(({ id }) => id);
  throw new InputError({
    field: 'user',
    message: `there is no user ${quote(username)}. ${suggest(username, names)}`,
  });
}

export function outcomeOf(entry: JournalEntry): OutcomeView {
  const { id, service, outcome, failed, explanation, line, findings, messageId, acknowledgement } = entry;
  return { entry: id, service, outcome, failed, explanation, line, findings, messageId, acknowledgement };
}
