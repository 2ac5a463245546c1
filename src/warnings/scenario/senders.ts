import { describeRole } from '../../codes/codes.js';
import type { Role } from '../../codes/codes.js';
import type { Party } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { hasRole } from '../../market/responsibility.js';
import { listFrom } from '../../scenario/match.js';
import type { When } from '../../scenario/scenario.js';
import { listOf, quote, suggest } from '../../text/suggest.js';
import type { Flaw } from './never-matches.js';
import type { RequestKind } from './request-kinds.js';

const KEYS = ['user', 'sender'] as const;

/** The parties behind each word that `user` and `sender` can match. */
function namesOf(market: Market): Record<(typeof KEYS)[number], Map<string, Party[]>> {
  return market.memo(namesOf, () => {
    const names = { user: new Map<string, Party[]>(), sender: new Map<string, Party[]>() };
    const add = (map: Map<string, Party[]>, name: string | undefined, party: Party): unknown =>
      name && map.set(name, [...(map.get(name) ?? []), party]);
    for (const { id, parties } of market.all('users')) names.user.set(id, parties);
    for (const party of market.all('parties')) {
      const { id, code, alternativeCode, channels } = party;
      for (const name of [id, code, alternativeCode]) add(names.sender, name, party);
      for (const login of [channels?.webservice, channels?.sftp, channels?.amqp])
        add(names.user, login?.username, party);
    }
    return names;
  });
}

export function* unknownSenders(when: When, market: Market): Iterable<Flaw> {
  for (const key of KEYS) {
    for (const name of listFrom(when[key])) {
      const known = namesOf(market)[key];
      if (known.has(name)) continue;
      const choices = key === 'user' ? [...known.keys()] : market.all('parties').map(({ id }) => id);
      const message = `matches no valid request: the market has no ${key} ${quote(name)}. ${suggest(name, choices)}`;
      yield { code: 'unknown-name', key: [key], message };
    }
  }
}

/** A user, a sender, a role and a flow that do not go together, so that every such request is refused. */
export function refusedSender(when: When, kinds: readonly RequestKind[], market: Market): Flaw | undefined {
  const flaw = (key: string, why: string): Flaw => ({
    code: 'only-refused',
    key: [key],
    message: `matches only requests that the mock refuses: ${why}`,
  });
  // The neighbours have roles and senders of their own.
  if (kinds.length === 0 || kinds.every(({ service }) => service !== 'infs' && service !== 'msgs'))
    return undefined;
  const roles = listFrom(when.role) as Role[];
  const open = kinds.every((kind) => kind.roles)
    ? [...new Set(kinds.flatMap((kind) => kind.roles ?? []))]
    : undefined;
  const openTo = `${listOf(kinds.map((it) => it.dataFlow))} is open only to ${listOf((open ?? []).map(describeRole), 'and')}`;
  if (open && roles.length > 0 && !roles.some((role) => open.includes(role)))
    return flaw('role', `${openTo}. Change the role or the flow.`);

  const [users, senders] = KEYS.map((key) =>
    listFrom(when[key]).flatMap((name) => namesOf(market)[key].get(name) ?? []),
  );
  const isSame = (a: Party, b: Party): boolean => (a.actsFor ?? a) === (b.actsFor ?? b);
  if (
    users.length > 0 &&
    senders.length > 0 &&
    !senders.some((sender) => users.some((it) => isSame(it, sender)))
  )
    return flaw(
      'sender',
      `${listOf(listFrom(when.user))} acts only for ${listOf(
        users.map(({ id }) => id),
        'and',
      )}. Change the user or the sender.`,
    );

  const [key, parties] = senders.length > 0 ? (['sender', senders] as const) : (['user', users] as const);
  const wanted = roles.length > 0 ? roles : open;
  if (parties.length === 0 || !wanted || parties.some((party) => wanted.some((role) => hasRole(party, role))))
    return undefined;
  const who = listOf(listFrom(when[key]));
  return roles.length > 0
    ? flaw(
        'role',
        `${who} does not have the role ${listOf(roles.map(describeRole))}. Change the role or the ${key}.`,
      )
    : flaw(key, `${openTo}, and ${who} has no such role. Change the ${key} or the flow.`);
}
