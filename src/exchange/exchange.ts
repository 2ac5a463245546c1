import { charsetOf, decodeText } from '../input/decode.js';
import { OK } from '../journal/entry.js';
import type { ExchangeChannel, Facts, Finding, JournalEntry, ServiceName } from '../journal/entry.js';
import { MAX_BODY_BYTES } from '../journal/journal.js';
import { bypassesService } from '../scenario/rules.js';
import type { Respond } from '../scenario/scenario.js';
import { redactPasswords } from '../text/redact.js';
import { formatSeconds } from '../time/iso.js';
import type { Sandbox } from '../sandbox/sandbox.js';

const MAX_FINDINGS = 20;
const MAX_FACT_LENGTH = 200;
const MAX_EXPLANATION_LENGTH = 2000;
const TEXT_FACTS = ['dataFlow', 'user', 'senderCode', 'role', 'period', 'documentId'] as const;

export type ExchangeResult = Partial<
  Pick<JournalEntry, 'url' | 'status' | 'messageId' | 'acknowledgement' | 'explanation' | 'line' | 'lineIn'>
> & {
  outcome: string;
};

/** One request on its way through a service. The service notes what it learns, and the transport records it. */
export class Exchange {
  readonly facts: Facts;
  readonly findings: Finding[] = [];
  readonly result: ExchangeResult = { outcome: OK };
  /** What the rule that fired wants. Empty if none did. */
  respond: Respond = {};

  readonly #started = performance.now();
  #rule: JournalEntry['rule'];
  #triedRules = false;
  #request: { text: string; bytes: number; contentType?: string } = { text: '', bytes: 0 };

  constructor(
    readonly sandbox: Sandbox,
    service: ServiceName,
    channel: ExchangeChannel = 'webservice',
  ) {
    this.facts = { service, channel };
  }

  /** Keeps the start of what was sent, as text and without its passwords. */
  keepRequest(body: Buffer, contentType?: string): void {
    const start = body.subarray(0, MAX_BODY_BYTES);
    const text =
      decodeText(start, ['utf-8', charsetOf(contentType)]) ??
      start.toString(start.length < body.length ? 'utf8' : 'latin1');
    this.#request = {
      text: redactPasswords(text),
      bytes: body.length,
      contentType: contentType?.slice(0, MAX_FACT_LENGTH),
    };
  }

  /** Sets the outcome of a request that did not get what it asked for. */
  conclude(
    outcome: string,
    explanation: string,
    line?: number,
    lineIn: JournalEntry['lineIn'] = 'request',
  ): void {
    Object.assign(this.result, {
      outcome,
      explanation,
      line,
      lineIn: line === undefined ? undefined : lineIn,
    });
  }

  /** Notes something doubtful. */
  addFinding(code: string, message: string, line?: number): void {
    if (this.findings.length < MAX_FINDINGS) this.findings.push({ code, message, line });
  }

  addAdvice(code: string, message: string): void {
    this.findings.push({ code, message, advice: true });
  }

  /** Under `--strict`, the finding for which the service must now refuse. */
  strictRefusal(): Finding | undefined {
    const finding = this.sandbox.template.strict ? this.findings.find(({ advice }) => !advice) : undefined;
    return (
      finding && { ...finding, message: `${finding.message} This is a finding, which --strict refuses.` }
    );
  }

  /** Call once the request is read and its user is authenticated. */
  tryRules(): Respond {
    return this.#fire();
  }

  /** Rules that answer for the transport also hit a request that the service could not read or authenticate. */
  tryTransportRules(): Respond {
    return this.#fire(bypassesService);
  }

  /** The explanation of whatever the rule forced. */
  get ruleExplanation(): string {
    const { index = 0, description } = this.#rule ?? {};
    return `Scenario rule ${index + 1}${description ? ` (${description})` : ''} forced this answer.`;
  }

  /** Lays what a rule does to the transport over the service's own result. */
  applyTransportOutcome(): void {
    const { http, connection, cutOff = false } = this.respond;
    const status = typeof http === 'object' ? http.status : http;
    const outcome = connection
      ? `connection ${connection}`
      : status
        ? `HTTP ${status}`
        : cutOff !== false && 'cut off';
    if (!outcome) return;
    const stored = this.result.acknowledgement ? ' The upload was processed first.' : '';
    Object.assign(this.result, {
      outcome,
      status: connection ? undefined : (status ?? this.result.status),
      explanation: this.ruleExplanation + stored,
    });
  }

  /** Writes the journal entry. Call it before the client can have its answer, so that a test never reads too early. */
  record(responseType?: string): JournalEntry {
    const { sandbox, facts, result } = this;
    for (const key of TEXT_FACTS) facts[key] &&= facts[key].slice(0, MAX_FACT_LENGTH);
    result.explanation &&= result.explanation.slice(0, MAX_EXPLANATION_LENGTH);
    const { text, bytes, contentType } = this.#request;
    const entry: JournalEntry = {
      id: sandbox.journal.nextId,
      time: formatSeconds(sandbox.clock.now()),
      ...facts,
      ...result,
      failed:
        (result.outcome !== OK && result.outcome !== 'MESSAGE_RECEIVED') ||
        result.acknowledgement === 'rejected',
      durationMs: Math.round(10 * (performance.now() - this.#started)) / 10,
      rule: this.#rule,
      findings: this.findings,
      request: { contentType, bytes, truncated: false },
      response: { contentType: responseType, bytes: 0, truncated: false },
    };
    sandbox.record(entry);
    sandbox.journal.keepBody(entry, 'request', text, bytes);
    return entry;
  }

  #fire(isEligible?: (respond: Respond) => boolean): Respond {
    if (this.#triedRules) return this.respond;
    this.#triedRules = true;
    const rule = this.sandbox.scenario.rules.fire(this.facts, this.sandbox.market, isEligible);
    if (rule)
      [this.respond, this.#rule] = [rule.respond, { index: rule.index, description: rule.description }];
    return this.respond;
  }
}
