import { hash } from 'node:crypto';
import { OK } from '../../journal/entry.js';
import type { Exchange } from '../../exchange/exchange.js';
import { fails } from '../../scenario/rules.js';

const HOUR_MS = 3_600_000;
const MINUTE_MS = 60_000;
const MAX_QUERIES = 2000;
const BUSY_REQUESTS_A_MINUTE = 120;

/** Holds a client against the usage patterns of the Communication Guidelines, section 5.3. */
export class Usage {
  readonly #queries = new Map<string, { at: number; emptyAnswers: number }>();
  readonly #minutes = new Map<string, { since: number; answered: number }>();

  /** Call once the outcome is known. */
  review(exchange: Exchange): void {
    const { facts, result, respond, sandbox } = exchange;
    const now = sandbox.clock.elapsed();
    // A digest, since a query may be long and each sandbox remembers many.
    const query = JSON.stringify([facts.user, facts.senderCode, facts.role, facts.attributes]);
    const key = hash('sha1', query, 'base64');
    const last = this.#queries.get(key);
    const recent = last && now - last.at < HOUR_MS ? last : undefined;
    // A failure is forgotten, so that the retry after it is no poll.
    this.#queries.delete(key);
    if (fails(respond) || (result.outcome !== OK && result.outcome !== 'NoDataFound')) return;

    const emptyAnswers = result.outcome === OK ? 0 : (recent?.emptyAnswers ?? 0) + 1;
    this.#queries.set(key, { at: now, emptyAnswers });
    if (this.#queries.size > MAX_QUERIES) {
      for (const old of [...this.#queries.keys()].slice(0, MAX_QUERIES / 2)) this.#queries.delete(old);
    }
    if (recent?.emptyAnswers === 0) {
      const seconds = Math.round((now - recent.at) / 1000);
      exchange.addAdvice(
        'frequent-polling',
        `The same query was answered ${seconds} s ago. eSett expects it at most hourly. Keep the result.`,
      );
    } else if (emptyAnswers > 2) {
      exchange.addAdvice(
        'frequent-polling',
        `This query has found no data ${emptyAnswers} times in a row. Do not poll for data to appear: ask after the gate closure, at most hourly.`,
      );
    }
    this.#countRequest(exchange, now);
  }

  #countRequest(exchange: Exchange, now: number): void {
    const { user = '' } = exchange.facts;
    const last = this.#minutes.get(user);
    const minute = last && now - last.since < MINUTE_MS ? last : { since: now, answered: 0 };
    this.#minutes.set(user, minute);
    if (++minute.answered !== BUSY_REQUESTS_A_MINUTE) return;
    exchange.addAdvice(
      'on-demand-use',
      `This is the user's request number ${BUSY_REQUESTS_A_MINUTE} in a minute. INFS is not meant to back an application directly. Fetch in bulk, and store the data.`,
    );
  }
}
