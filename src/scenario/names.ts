import { InputError } from '../input/input-error.js';
import type { Problem } from '../input/input-error.js';
import { nearest } from '../text/suggest.js';
import type { Market } from '../market/market.js';
import { listFrom } from './match.js';
import type { Scenarios } from './scenario.js';

/**
 * A rule for a user or a sender that the market lacks would silently never fire. A rule that answers for
 * the transport may name any user, and so may an expectation, since those also see failed logins.
 */
export function checkNames(scenarios: Scenarios, market: Market): void {
  const problems: Problem[] = [];
  const known = {
    sender: (): string[] =>
      market.all('parties').flatMap(({ id, code, alternativeCode }) => [id, code, alternativeCode ?? code]),
    user: (): string[] => [
      ...scenarios.flatMap(({ data }) => data.guests ?? []),
      ...market.all('users').map(({ id }) => id),
      ...market
        .all('parties')
        .flatMap(({ channels: it }) =>
          [it?.webservice, it?.sftp, it?.amqp].flatMap((login) => login?.username ?? []),
        ),
    ],
  };
  for (const source of scenarios) {
    source.data.rules?.forEach(({ when = {}, respond }, index) => {
      if (respond.http ?? respond.connection) return;
      // A saved response is not judged, so its sender need not be in the market.
      for (const key of respond.document ? (['user'] as const) : (['user', 'sender'] as const)) {
        for (const name of listFrom(when[key]).filter((it) => !known[key]().includes(it))) {
          const guess = nearest(name, known[key]());
          const message = `the market has no ${key} "${name}".${guess ? ` Did you mean "${guess}"?` : ''}`;
          problems.push(source.problem(['rules', index, 'when', key], message));
        }
      }
    });
    source.data.expect?.forEach(({ delivered }, index) => {
      for (const name of listFrom(delivered?.party).filter((it) => !known.sender().includes(it))) {
        const guess = nearest(name, known.sender());
        const message = `the market has no party "${name}".${guess ? ` Did you mean "${guess}"?` : ''}`;
        problems.push(source.problem(['expect', index, 'delivered', 'party'], message));
      }
    });
  }
  if (problems.length > 0) throw new InputError(problems);
}
