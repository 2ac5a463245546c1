import { describeEntry } from '../journal/describe.js';
import type { JournalEntry } from '../journal/entry.js';
import type { Check, Nearest } from './verdict.js';

const MAX_LISTED = 3;

/** Counts something that no entry should have, and keeps the first few. */
class Offences {
  #count = 0;
  readonly #first: Nearest[] = [];

  constructor(
    private readonly name: string,
    private readonly noun: string,
  ) {}

  add(entry: JournalEntry, text = ''): void {
    if (++this.#count <= MAX_LISTED)
      this.#first.push({ id: entry.id, request: `${describeEntry(entry)}. ${text}`, differences: [] });
  }

  check(): Check {
    const message = `Got ${this.#count} ${this.noun}${this.#count === 1 ? '' : 's'}.`;
    return { name: this.name, passed: this.#count === 0, message, nearest: this.#first };
  }
}

/** The checks that hold whatever the scenario says: the mock did not fail, and with `--strict`, nothing was doubtful. */
export class StandingChecks {
  readonly #findings = new Offences('no findings (--strict)', 'finding');
  readonly #failures = new Offences('the mock itself did not fail', 'failure');

  constructor(private readonly isStrict: boolean) {}

  observe(entry: JournalEntry): void {
    if (entry.mockFailure) this.#failures.add(entry, entry.explanation);
    for (const { advice, message } of entry.findings) if (!advice) this.#findings.add(entry, message);
  }

  /** The mock's own failures are listed only once there is one, so that a report counts the user's checks alone. */
  checks(): Check[] {
    const failures = this.#failures.check();
    return [...(this.isStrict ? [this.#findings.check()] : []), ...(failures.passed ? [] : [failures])];
  }
}
