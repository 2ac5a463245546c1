import type { Sandbox } from '../../sandbox/sandbox.js';
import { badRequest } from './faults.js';

const MINUTE_MS = 60_000;

interface Window {
  total: number;
  spent: { at: number; values: number }[];
}

const format = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** The values that each user has fetched in the last minute. */
export class Budget {
  readonly #windows = new Map<string, Window>();

  constructor(private readonly sandbox: Sandbox) {}

  /** A request that is over either limit gets BadRequest, and costs nothing. */
  check(user: string, values: number, offset: number): void {
    const { valuesPerRequest, valuesPerMinute } = this.sandbox.scenario.limits;
    if (values > valuesPerRequest) {
      const advice = `It would return ${format(values)}. Ask for a shorter interval or a coarser resolution, or add a filter.`;
      throw badRequest(
        `The time interval is too long: a request may return at most ${valuesPerRequest} values.`,
        advice,
        offset,
      );
    }
    const now = this.sandbox.clock.elapsed();
    const { total, spent } = this.#window(user, now);
    let excess = total + values - valuesPerMinute;
    if (excess <= 0) return;
    const freeing = spent.find((it) => (excess -= it.values) <= 0);
    const remedy = freeing
      ? `Wait ${Math.ceil((freeing.at + MINUTE_MS - now) / 1000)} s, or advance the clock.`
      : 'Ask for less at a time.';
    const advice = `The user has had ${format(total)} in the last minute, and asks for ${format(values)} more. ${remedy}`;
    throw badRequest(`The limit of ${valuesPerMinute} values a minute is exceeded.`, advice);
  }

  charge(user: string, values: number): void {
    // Requests within 10 ms share an entry, which bounds the list under load.
    const at = Math.floor(this.sandbox.clock.elapsed() / 10) * 10;
    const window = this.#window(user, at);
    const last = window.spent.at(-1);
    if (last?.at === at) last.values += values;
    else window.spent.push({ at, values });
    window.total += values;
  }

  #window(user: string, now: number): Window {
    const window = this.#windows.get(user) ?? { total: 0, spent: [] };
    this.#windows.set(user, window);
    while (window.spent.length > 0 && window.spent[0].at <= now - MINUTE_MS)
      window.total -= window.spent.shift()?.values ?? 0;
    return window;
  }
}
