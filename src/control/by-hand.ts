import { InputError } from '../input/input-error.js';
import { quote, suggest } from '../text/suggest.js';
import type { JournalEntry } from '../journal/entry.js';
import type { User } from '../market/entities.js';
import type { Market } from '../market/market.js';
import type { Run } from '../exchange/run.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { bypassesService } from '../scenario/rules.js';
import { TimeSlice } from '../time/time-slice.js';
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
  const { id, service, outcome, failed, explanation, line, place, findings, messageId, acknowledgement } =
    entry;
  return {
    entry: id,
    service,
    outcome,
    failed,
    explanation,
    line,
    place,
    findings,
    messageId,
    acknowledgement,
  };
}

/** The body that a client would have got whole, which also goes into the journal. It ends soon after `maxLength`. */
export async function keepResponse(
  { journal }: Sandbox,
  { entry, respond, reply }: Run,
  maxLength = Infinity,
): Promise<string> {
  const isWhole = !bypassesService(respond) && (respond.cutOff ?? false) === false;
  const body = isWhole ? (reply?.body ?? '') : '';
  const timeSlice = new TimeSlice();
  let text = '';
  let bytesLeftOut = 0;
  for (const piece of typeof body === 'string' ? [body] : body) {
    if (text.length <= maxLength) text += piece.toString();
    else bytesLeftOut += Buffer.byteLength(piece);
    if (timeSlice.isOver) await timeSlice.yield();
  }
  const bytes = Buffer.from(text);
  journal.keepBody(entry, 'response', bytes, bytes.length + bytesLeftOut);
  return text;
}
