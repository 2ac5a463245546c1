import type { ReadDocument } from '../../../documents/model.js';
import type { Exchange, NotedFinding } from '../../../exchange/exchange.js';
import type { Party } from '../../../market/entities.js';
import { TimeSlice, letRequestsIn } from '../../../time/time-slice.js';
import type { InboundFlow } from '../flow.js';
import { lastAcceptedVersion } from '../store.js';
import { idOwnerOf } from './admission.js';
import { judgeInSteps } from './business.js';
import type { Judgement } from './business.js';

const MAX_TRIES = 3;
/** Every gate closes on a whole minute. */
const MINUTE_MS = 60_000;

interface Prepared {
  basis: unknown[];
  judgement: Judgement;
  findings: NotedFinding[];
}

/**
 * Nothing may come between judging a message and storing it, yet a long one would keep other requests waiting.
 * So it can be judged beforehand, with pauses. That judgement stands as long as nothing that it read has changed.
 */
export class Judging {
  #prepared: Prepared | undefined;

  constructor(
    private readonly exchange: Exchange,
    private readonly flow: InboundFlow,
    private readonly document: ReadDocument,
    private readonly author: Party,
  ) {}

  async prepare(): Promise<void> {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      this.#prepared = await this.#judgeWithPauses();
      const { judgement, findings = [] } = this.#prepared ?? {};
      await this.exchange.preparePlaces(
        [...(judgement?.objections ?? []), ...findings].map((it) => it.where),
      );
      await letRequestsIn();
      this.exchange.signal.throwIfAborted();
      if (this.#prepared && this.#stands(this.#prepared.basis)) return;
    }
  }

  /** The judgement as of now. Unless a prepared one stands, it is made without a pause. */
  judge(): Judgement {
    const prepared = this.#prepared;
    if (!prepared || !this.#stands(prepared.basis)) {
      const steps = this.#steps();
      for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
    }
    for (const { code, message, where, advice } of prepared.findings) {
      if (advice) this.exchange.addAdvice(code, message);
      else this.exchange.addFinding(code, message, where);
    }
    return prepared.judgement;
  }

  async #judgeWithPauses(): Promise<Prepared | undefined> {
    const { findings, signal } = this.exchange;
    const [basis, noted] = [this.#basis(), findings.length];
    const [steps, timeSlice] = [this.#steps(), new TimeSlice()];
    try {
      for (let step = steps.next(); ; step = steps.next()) {
        if (step.done) return { basis, judgement: step.value, findings: findings.slice(noted) };
        if (!timeSlice.isOver) continue;
        await timeSlice.yield();
        if (signal.aborted || !this.#stands(basis)) return undefined;
      }
    } finally {
      // The message may yet go unjudged, and it then has none of these findings.
      findings.length = noted;
    }
  }

  #steps(): Generator<void, Judgement> {
    const { exchange, author } = this;
    // The market may have changed since the sender logged in.
    const party = exchange.sandbox.market.get('parties', author.id) ?? author;
    return judgeInSteps(exchange, this.flow, this.document, party, this.#lastVersion());
  }

  #lastVersion(): number {
    const id = this.document.heading.id?.text ?? '';
    return lastAcceptedVersion(this.exchange.sandbox.database, idOwnerOf(this.author), id);
  }

  /** All that a judgement reads of the sandbox. */
  #basis(): unknown[] {
    const { market, scenario, books } = this.exchange.sandbox;
    return [market, scenario, books.pins, Math.floor(books.now / MINUTE_MS), this.#lastVersion()];
  }

  #stands(basis: unknown[]): boolean {
    return this.#basis().every((part, index) => part === basis[index]);
  }
}
