import { describeEntry, oneLine } from '../journal/describe.js';
import type { JournalEntry } from '../journal/entry.js';
import { counted } from '../scenario/bounds.js';
import { describeChecks, detailsOf } from '../scenario/describe-checks.js';
import type { Check } from '../scenario/verdict.js';
import { node } from '../xml/write.js';
import { writeXml } from '../xml/write-document.js';

const MAX_LISTED = 5;

/** Sums up a run as it goes, so that the journal's limits do not matter. */
export class Tally {
  #requests = 0;
  #refused = 0;
  #unforced = 0;
  readonly #refusals: string[] = [];
  readonly #findings = new Map<string, { count: number; line: string }>();
  readonly #warnings = new Map<string, string>();

  /** Many tests may load one scenario, so a warning is listed with the first sandbox that had it. */
  warn(line: string, sandbox: string | undefined): void {
    if (!this.#warnings.has(line)) this.#warnings.set(line, sandbox ? `${oneLine(sandbox)}: ${line}` : line);
  }

  observe(entry: JournalEntry): void {
    this.#requests++;
    if (entry.failed) this.#refused++;
    // What a rule forced is no news.
    if (entry.failed && !entry.rule && ++this.#unforced <= MAX_LISTED) {
      this.#refusals.push(`${describeEntry(entry)}. ${oneLine(entry.explanation ?? '')}`);
    }
    for (const { code, advice, message } of entry.findings) {
      const { count = 0, line = `${advice ? 'advice' : 'finding'}: ${oneLine(message)}` } =
        this.#findings.get(code) ?? {};
      this.#findings.set(code, { count: count + 1, line });
    }
  }

  report(checks: readonly Check[], unfiredRules: readonly Check[]): string {
    const failed = checks.filter(({ passed }) => !passed).length;
    const findings = [...this.#findings.values()].map(
      ({ count, line }) => `${line}${count > 1 ? ` (${count} times)` : ''}`,
    );
    const more = this.#unforced > MAX_LISTED ? [`and ${this.#unforced - MAX_LISTED} more refused`] : [];
    const total = counted(checks.length, 'check');
    const verdict = failed > 0 ? `${failed} of ${total} failed` : `${total} passed`;
    const headline = `esett-mock: ${counted(this.#requests, 'request')}, ${this.#refused} refused. ${verdict}.`;
    return [
      headline,
      ...[
        ...this.#warnings.values(),
        ...this.#refusals,
        ...more,
        ...findings,
        ...describeChecks(checks, unfiredRules),
      ].map((line) => `  ${line}`),
    ].join('\n');
  }
}

export function writeJunit(checks: readonly Check[], seconds: number): string {
  const totals = {
    name: 'esett-mock',
    tests: String(checks.length),
    failures: String(checks.filter(({ passed }) => !passed).length),
    errors: '0',
    time: seconds.toFixed(3),
  };
  const cases = checks.map((check) =>
    node(
      'testcase',
      check.passed ? undefined : [node('failure', detailsOf(check).join('\n'), { message: check.message })],
      { classname: 'esett-mock', name: check.name },
    ),
  );
  return writeXml(node('testsuites', [node('testsuite', cases, totals)], totals));
}
