import type { Login } from '../market/logins.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { quote } from '../text/suggest.js';

/** The login of one of the scenario's `guests`, unless the market has that name and so knows its password. */
export function guestLogin({ scenario, market }: Sandbox, username: string): Login | undefined {
  if (!scenario.guests.has(username) || market.get('users', username)) return undefined;
  if (market.all('parties').some(({ channels }) => channels?.webservice?.username === username))
    return undefined;
  return { username, parties: [], externalInterface: 'read-write', isGuest: true };
}

export const explainGuest = ({ username }: Login): string =>
  `The user ${quote(username)} is a guest of the scenario, and no rule answers this request. Send one that was recorded, or describe the company with --market.`;
