import { InputError } from '../input/input-error.js';
import { listOf, quote, suggest } from '../text/suggest.js';
import type { Channel } from '../market/channels.js';
import { describeRole } from '../codes/codes.js';
import type { Role } from '../codes/codes.js';
import type { Party, User } from '../market/entities.js';
import { credentialsOf, ownUsers } from '../market/logins.js';
import type { Market } from '../market/market.js';
import { hasRole } from '../market/responsibility.js';
import type { Credentials } from '../soap/security.js';

export interface ExampleSender {
  party: Party;
  role: Role;
  credentials: Credentials;
}

function* sendersAmong(
  market: Market,
  parties: readonly Party[],
  roles: readonly Role[],
  channel?: Exclude<Channel, 'mail'>,
  userOf?: (party: Party) => User | undefined,
): Iterable<ExampleSender> {
  for (const role of roles) {
    // Finland first: its gates close last, and its data has every kind of series.
    const holders = parties
      .filter((party) => hasRole(party, role))
      .sort((a, b) => Number(b.country === 'FI') - Number(a.country === 'FI'));
    for (const party of holders) {
      const user = channel && party.channels?.[channel]?.username ? undefined : userOf?.(party);
      const credentials = user
        ? { username: user.id, password: user.password }
        : credentialsOf(market, party, channel);
      if (credentials) yield { party, role, credentials };
    }
  }
}

/**
 * Who could send an example of a flow, best first: the parties of `username`, or else those of the user's own
 * logins, and then any with a login.
 */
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
  if (user) {
    yield* sendersAmong(market, parties, flow.roles, channel, () => user);
    return;
  }
  const own = ownUsers(market).filter(
    ({ externalInterface }) => !channel || externalInterface === 'read-write',
  );
  const userOf = (party: Party): User | undefined => {
    const users = own.filter((it) => it.parties.includes(party));
    return users.find(({ id }) => id === party.id) ?? users.at(0);
  };
  const owned = new Set(own.flatMap((it) => it.parties));
  yield* sendersAmong(market, [...owned], flow.roles, channel, userOf);
  yield* sendersAmong(
    market,
    parties.filter((party) => !owned.has(party)),
    flow.roles,
    channel,
  );
}
