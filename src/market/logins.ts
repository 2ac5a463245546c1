import { quote } from '../text/suggest.js';
import type { Credentials } from '../soap/security.js';
import type { Channel } from './channels.js';
import type { Party, User } from './entities.js';
import { defaultMarket } from './load.js';
import type { Market } from './market.js';

export interface Login {
  username: string;
  parties: readonly Party[];
  externalInterface: User['externalInterface'];
  /** Set for one of a scenario's `guests`. */
  isGuest?: boolean;
}

type LoginChannel = Exclude<Channel, 'mail'>;

function ownLogin(party: Party, channel: LoginChannel | undefined): Credentials | undefined {
  const { username, password } = (channel && party.channels?.[channel]) ?? {};
  return username && password ? { username, password } : undefined;
}

/** The working logins that the user added or gave a password, as opposed to the stock ones. Those that may write come first. */
export function ownUsers(market: Market): readonly User[] {
  return market.memo(ownUsers, () => {
    const stock = new Map(Object.entries(defaultMarket().data.users ?? {}));
    const own = market.all('users').filter(({ id, password }) => stock.get(id)?.password !== password);
    return ['read-write', 'read'].flatMap((right) => own.filter((it) => it.externalInterface === right));
  });
}

/**
 * Logs in to a channel of the Messaging Service or, with no channel, to the Information Service.
 * Returns why not, in words that hold no password.
 */
export function logIn(
  market: Market,
  { username, password }: Credentials,
  channel?: LoginChannel,
): Login | string {
  const owners = channel
    ? market.all('parties').filter((party) => ownLogin(party, channel)?.username === username)
    : [];
  const admitted = owners.filter((party) => ownLogin(party, channel)?.password === password);
  if (admitted.length > 0) return { username, parties: admitted, externalInterface: 'read-write' };

  const user = market.get('users', username);
  if (!user && owners.length === 0) {
    const known = ownUsers(market).at(0)?.id;
    return `There is no user ${quote(username)}. Use ${known ? `a login such as ${quote(known)}` : 'a stock login such as brp1'}, or add yours under users in a --market file.`;
  }
  if (user?.password !== password) {
    const hint = user?.password === password.trim() ? ' Remove the white space around it.' : '';
    return `The password of ${quote(username)} is wrong.${hint}`;
  }
  const parties = user.parties.filter((party) => !ownLogin(party, channel));
  if (parties.length === 0 && user.parties.length > 0) {
    const [party] = user.parties;
    return `${party.id} has a login of its own for this channel, with the username ${quote(ownLogin(party, channel)?.username ?? '')}. The Online Service login does not work here.`;
  }
  return { username, parties, externalInterface: user.externalInterface };
}

/** The password with which `logIn` would let a username in. */
export function passwordOf(market: Market, username: string, channel?: LoginChannel): string | undefined {
  const logins = market.all('parties').map((party) => ownLogin(party, channel));
  return (logins.find((login) => login?.username === username) ?? market.get('users', username))?.password;
}

/** A login that works for a party: its own for the channel, or its namesake user, or any with the right. */
export function credentialsOf(market: Market, party: Party, channel?: LoginChannel): Credentials | undefined {
  const users = market.within('users', party).filter(({ externalInterface }) => externalInterface !== 'none');
  const user = users.find(({ id }) => id === party.id) ?? users.at(0);
  return ownLogin(party, channel) ?? (user && { username: user.id, password: user.password });
}
