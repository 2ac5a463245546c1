import { placeSuffix } from '../documents/describe-place.js';
import { charsetOf, decodeText } from '../input/decode.js';
import { OK } from '../journal/entry.js';
import type { ExchangeChannel, Facts, Finding, JournalEntry, Place } from '../journal/entry.js';
import { serviceNamed } from '../services/registry.js';
import type { ServiceName } from '../services/registry.js';
import { MAX_BODY_BYTES } from '../journal/journal.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Respond } from '../scenario/scenario.js';
import { dataStatusOf } from '../settlement/data-status.js';
import type { Answered } from '../settlement/data-status.js';
import type { Envelope } from '../soap/envelope.js';
import { redactPasswords } from '../text/redact.js';
import { formatSeconds } from '../time/iso.js';
import type { Where } from '../xml/place.js';
import { findAccident } from './accidents.js';
import type { Refusal } from './refusal.js';
import { SentText } from './sent-text.js';

const MAX_FINDINGS = 20;
const MAX_FACT_LENGTH = 200;
const MAX_URL_LENGTH = 2000;
const MAX_EXPLANATION_LENGTH = 2000;
const MAX_PLACE_LENGTH = 300;
const TEXT_FACTS = ['dataFlow', 'user', 'senderCode', 'role', 'period', 'documentId'] as const;

export type ExchangeResult = Partial<
  Pick<
    JournalEntry,
    | 'outcome'
    | 'status'
    | 'messageId'
    | 'acknowledgement'
    | 'explanation'
    | 'line'
    | 'lineIn'
    | 'place'
    | 'mockFailure'
  >
>;

/** A finding whose place has not been worked out yet. */
export type NotedFinding = Omit<Finding, 'line' | 'place'> & { where?: Where };

/** How a request came in. */
export interface RequestSource {
  channel: ExchangeChannel;
  /** Where the client sent it: a URL, a path or a queue. */
  url?: string;
  /** On a channel whose connection has logged in. */
  user?: string;
  /** The sandbox's signal as it was when the first byte came, if that was some time ago. */
  signal?: AbortSignal;
}

/** What is known of one request on its way through a service. Only `run.ts` makes one. */
export class Exchange {
  readonly facts: Facts;
  readonly findings: NotedFinding[] = [];
  /** It has no outcome until something gives it one. */
  readonly result: ExchangeResult = {};
  /** Aborts if the sandbox is reset or closed meanwhile. */
  readonly signal: AbortSignal;
  /** Where the client sent it. */
  readonly url: string | undefined;
  /** What the rule that fired wants. Empty if none did. */
  respond: Respond = {};
  rule: JournalEntry['rule'];
  /** Set as soon as it is read, since even a fault answers to its version and its headers. */
  envelope: Envelope | undefined;

  answered: Answered | undefined;

  readonly #started = performance.now();
  #sent: SentText | undefined;
  #request: { text: string; bytes: number; contentType?: string } = { text: '', bytes: 0 };

  constructor(
    readonly sandbox: Sandbox,
    service: ServiceName,
    { channel, url, user, signal = sandbox.signal }: RequestSource,
  ) {
    this.facts = { service, channel, user };
    this.signal = signal;
    this.url = url;
  }

  /** That of the request. */
  get contentType(): string | undefined {
    return this.#request.contentType;
  }

  /** The explanation of whatever the rule forced. */
  get ruleExplanation(): string {
    const { index = 0, description } = this.rule ?? {};
    return `Scenario rule ${index + 1}${description ? ` (${description})` : ''} forced this answer.`;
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

  /** Says which text the offsets of refusals and findings count in. A document takes over from its envelope. */
  startReading(kind: Place['in'], content: string | Buffer, charset?: string): void {
    this.#sent = new SentText(kind, content, charset);
  }

  /** For a long text: finds these places, and those of the findings so far, without keeping other requests waiting. */
  async preparePlaces(wheres: readonly (Where | undefined)[]): Promise<void> {
    await this.#sent?.preparePlaces([...wheres, ...this.findings.map(({ where }) => where)]);
  }

  placesOf(wheres: readonly (Where | undefined)[]): (Place | undefined)[] {
    return this.#sent?.placesOf(wheres) ?? [];
  }

  /** Notes something doubtful. */
  addFinding(code: string, message: string, where?: Where): void {
    if (this.findings.length < MAX_FINDINGS) this.findings.push({ code, message, where });
  }

  addAdvice(code: string, message: string): void {
    this.findings.push({ code, message, advice: true });
  }

  /** An explanation as the user gets it. It names the accident behind a refusal if there is one, and else ends with its place. */
  explain({
    explanation,
    where,
    imposedBy,
  }: Partial<Refusal>): Pick<ExchangeResult, 'explanation' | 'place'> {
    if (explanation === undefined) return {};
    const accident = imposedBy ? undefined : this.#findAccident();
    if (accident)
      return { explanation: explanation.startsWith('Rejected. ') ? `Rejected. ${accident}` : accident };
    const [place] = this.placesOf([where]);
    return { explanation: explanation.slice(0, MAX_EXPLANATION_LENGTH) + placeSuffix(place), place };
  }

  #findAccident(): string | undefined {
    if (!this.#sent) return undefined;
    const { kind, text } = this.#sent;
    const isEnveloped = kind === 'document' && this.envelope !== undefined;
    return findAccident(text, {
      service: this.facts.service,
      kind,
      contentType: this.contentType ?? '',
      isEnveloped,
    });
  }

  conclude(conclusion: Partial<Refusal> & { outcome: string }): void {
    const { outcome } = conclusion;
    const { explanation, place } = this.explain(conclusion);
    Object.assign(this.result, { outcome, explanation, line: place?.line, lineIn: place?.in, place });
  }

  #placedFindings(): Finding[] {
    if (this.findings.length === 0) return [];
    const places = this.placesOf(this.findings.map(({ where }) => where));
    return this.findings.map(({ code, message, advice }, index) =>
      advice ? { code, message, advice } : { code, message, line: places[index]?.line, place: places[index] },
    );
  }

  /** The journal's entry. It goes into the journal if `isKept`, unless a reset has overtaken it. */
  close(isKept: boolean, responseType?: string): JournalEntry {
    const { sandbox, facts, result } = this;
    const { outcome } = result;
    if (outcome === undefined) throw new Error('The exchange has no outcome');
    for (const key of TEXT_FACTS) facts[key] &&= facts[key].slice(0, MAX_FACT_LENGTH);
    result.explanation &&= result.explanation.slice(0, MAX_EXPLANATION_LENGTH + MAX_PLACE_LENGTH);
    const { text, bytes, contentType } = this.#request;
    const entry: JournalEntry = {
      id: sandbox.journal.nextId,
      time: formatSeconds(sandbox.clock.now()),
      ...facts,
      method: serviceNamed(facts.service).method,
      url: this.url?.slice(0, MAX_URL_LENGTH),
      ...result,
      outcome,
      failed: (outcome !== OK && outcome !== 'MESSAGE_RECEIVED') || result.acknowledgement === 'rejected',
      ...(outcome === OK && this.answered && dataStatusOf(this.answered)),
      durationMs: Math.round(10 * (performance.now() - this.#started)) / 10,
      rule: this.rule,
      findings: this.#placedFindings(),
      request: { contentType, bytes, truncated: false },
      response: { contentType: responseType, bytes: 0, truncated: false },
    };
    if (isKept && this.signal.aborted) {
      sandbox.announce('overtaken', entry);
    } else if (isKept) {
      sandbox.record(entry);
      sandbox.journal.keepBody(entry, 'request', text, bytes);
    }
    return entry;
  }
}
