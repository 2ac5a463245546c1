import { InputError } from '../input/input-error.js';
import { listOf, quote, suggest } from '../text/suggest.js';
import type { Channel } from '../market/channels.js';
import { describeRole } from '../codes/codes.js';
import type { Role } from '../codes/codes.js';
import type { Party } from '../market/entities.js';
import { credentialsOf } from '../market/logins.js';
import type { Market } from '../market/market.js';
import { hasRole } from '../market/responsibility.js';
import type { Credentials } from '../soap/security.js';

export interface ExampleSender {
  party: Party;
  role: Role;
  credentials: Credentials;
}

/** Who could send an example of a flow, best first: the parties of `username`, or else any with a login. */
export function* exampleSenders(
  market: Market,
  flow: { code: string; roles: readonly Role[] },
  username?: string,
  channel?: Exclude<Channel, 'mail'>,
): Iterable<ExampleSender> {
  const user = username === undefined ? undefined : market.get('users', username);
  if (username !== undefined && !user) {
    const advice = suggest(
      username,
      market.all('users').map(({ id }) => id),
    );
    throw new InputError({ field: 'user', message: `there is no user ${quote(username)}. ${advice}` });
  }
  const parties = user?.parties ?? market.all('parties');
  if (!parties.some((party) => flow.roles.some((role) => hasRole(party, role)))) {
    const roles = listOf(flow.roles.map(describeRole));
    throw new InputError({
      field: 'user',
      message: `${flow.code} is for ${roles}, and ${username ?? 'the market'} has no such party`,
    });
  }
  for (const role of flow.roles) {
    // Finland first: its gates close last, and its data has every kind of series.
    const holders = parties
      .filter((party) => hasRole(party, role))
      .sort((a, b) => Number(b.country === 'FI') - Number(a.country === 'FI'));
    for (const party of holders) {
      const hasOwnLogin = channel && party.channels?.[channel]?.username;
      const credentials =
        user && !hasOwnLogin
          ? { username: user.id, password: user.password }
          : credentialsOf(market, party, channel);
      if (credentials) yield { party, role, credentials };
    }
  }
}
