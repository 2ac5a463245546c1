import { EventEmitter, setMaxListeners } from 'node:events';
import { partOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import type { JournalEntry } from '../journal/entry.js';
import { Journal } from '../journal/journal.js';
import { failureEntry } from '../journal/mock-failure.js';
import { memoryDatabase } from '../db/database.js';
import type { Database } from '../db/database.js';
import type { MarketPatch } from '../market/market-file.js';
import { MarketStore } from '../market/market-store.js';
import type { Market } from '../market/market.js';
import { StandingChecks } from '../scenario/standing-checks.js';
import type { Verdict } from '../scenario/verdict.js';
import { DEFAULT_LIMITS } from '../scenario/scenario.js';
import type { Scenario, Scenarios } from '../scenario/scenario.js';
import { ActiveScenario } from '../scenario/active-scenario.js';
import { asksForBalance, balancingEntries } from '../series/balance.js';
import { ReportedValues } from '../series/reported.js';
import type { Books } from '../settlement/books.js';
import { Clock } from '../time/clock.js';
import { formatSeconds, parseInstant } from '../time/iso.js';
import { Mailboxes } from './mailboxes.js';
import type { SandboxTemplate } from './template.js';
import { restore } from '../db/snapshot.js';

export const ROOT = 'default';

interface Events {
  /** An exchange was recorded. */
  entry: [JournalEntry];
  /** An exchange was under way at a reset or at close, and so is not recorded. */
  overtaken: [JournalEntry];
  /** Messages were stored or released. */
  mail: [];
  /** A scenario put the clock somewhere else. The time between did not pass. */
  rewound: [];
  /** A scenario was put in force, or a user changed the market. */
  configured: ['scenario' | 'market'];
  /** All state was replaced. */
  reset: [];
  close: [];
}

/** State that a higher layer keeps for each sandbox. */
export interface SandboxState {
  close?(): void;
}

export interface SandboxOptions {
  id: string;
  /** What reports call it. Unlike the id, it can be the same on every run. */
  name?: string;
  scenarios?: Scenarios;
  /** Overrides the scenarios' clock at the start. */
  now?: number;
  /** The file of `--db`. Without it, a copy of the template in memory. */
  database?: Database;
}

const clockOf = (scenarios: Scenarios): Scenario['clock'] & {} =>
  scenarios.reduce((all, { data }) => ({ ...all, ...data.clock }), {});

/** One world: a database, a clock, a scenario, a journal and mailboxes. Sandboxes share nothing that changes. */
export class Sandbox extends EventEmitter<Events> {
  readonly id: string;
  readonly name: string | undefined;
  readonly database: Database;
  /** Whether its database is a file, and so outlives the process. */
  readonly isDurable: boolean;
  clock!: Clock;
  journal!: Journal;
  scenario!: ActiveScenario;
  mailboxes!: Mailboxes;
  reported!: ReportedValues;
  markets!: MarketStore;
  /** What a reset goes back to. */
  startScenarios: Scenarios;

  readonly #snapshot: Buffer;
  readonly #startTime: number | undefined;
  readonly #parts = new Map<unknown, SandboxState>();
  #standingChecks!: StandingChecks;
  #lifetime!: AbortController;
  #lastFailure: string | undefined;
  #books: (Omit<Books, 'now'> & { version: number }) | undefined;

  constructor(
    readonly template: SandboxTemplate,
    { id, name, scenarios = [], now, database }: SandboxOptions,
  ) {
    super();
    this.setMaxListeners(0);
    this.id = id;
    this.name = name;
    this.startScenarios = scenarios;
    this.#startTime = now;
    this.#snapshot = database?.serialize() ?? template.databaseImage;
    this.isDurable = database !== undefined;
    this.database = database ?? memoryDatabase(template.databaseImage);
    try {
      this.#start();
    } catch (error) {
      this.database.close();
      throw error;
    }
  }

  get label(): string {
    return this.name ?? this.id;
  }

  get market(): Market {
    return this.markets.current;
  }

  get books(): Books {
    return this.booksAt(this.clock.now());
  }

  /** The books as they are at a moment of the mock's clock, with all that has been reported so far. */
  booksAt(now: number): Books {
    const { template, markets, reported, scenario } = this;
    const { current: market, generating } = markets;
    const pins = scenario.pins.at(now);
    const { version } = reported;
    if (this.#books?.market !== market || this.#books.pins !== pins || this.#books.version !== version) {
      const { salesPrice } = scenario.settings;
      this.#books = {
        seed: template.seed,
        market,
        generating,
        reported,
        pins,
        salesPrice,
        realism: scenario.realism,
        totals: new Map(),
        version,
      };
    }
    return { now, ...this.#books };
  }

  get isOpen(): boolean {
    return this.database.isOpen;
  }

  /** Aborts at the next reset, or at close. Work takes it as it begins, and leaves nothing behind once it has aborted. */
  get signal(): AbortSignal {
    return this.#lifetime.signal;
  }

  /** The sandbox's own instance of a class. It is made on first use, and dropped on reset. */
  part<T extends object>(Kind: new (sandbox: Sandbox) => T): T {
    if (!this.#parts.has(Kind)) this.#parts.set(Kind, new Kind(this));
    return this.#parts.get(Kind) as T;
  }

  /** Replaces the scenario. If it does not fit the market, this throws and nothing changes. */
  use(scenarios: Scenarios, { keepClock = false } = {}): void {
    const overlays = scenarios.flatMap((source) =>
      source.data.market ? [partOf(source, ['market'], source.data.market)] : [],
    );
    const written = this.markets.overlay(overlays);
    const { current, adopt } = asksForBalance(overlays)
      ? this.markets.overlay([...overlays, balancingEntries(written.current)])
      : written;
    this.scenario = new ActiveScenario(scenarios, {
      ...this.template,
      market: current,
      journal: this.journal,
      messages: () => this.mailboxes.list({ content: false }),
    });
    this.journal.limits = this.scenario.limits;
    adopt();
    const { now, frozen } = clockOf(scenarios);
    if (!keepClock && (now ?? frozen) !== undefined) {
      this.clock.set(parseInstant(String(now)) ?? this.clock.now(), frozen ?? false);
      this.emit('rewound');
    }
    this.emit('configured', 'scenario');
  }

  /** Changes the market for good. Throws an InputError, and changes nothing, if it would not hold together. */
  changeMarket(patch: Source<MarketPatch>): void {
    const pending = this.markets.change(patch);
    pending.store();
    pending.adopt();
    this.emit('configured', 'market');
  }

  record(entry: JournalEntry): void {
    this.journal.record(entry);
    if (entry.service !== 'mock') this.scenario.observe(entry, this.market, this.clock.elapsed());
    this.#standingChecks.observe(entry);
    this.announce('entry', entry);
  }

  /** Tells the log and other listeners of an exchange. */
  announce(event: 'entry' | 'overtaken', entry: JournalEntry): void {
    try {
      this.emit(event, entry);
    } catch (error) {
      // A log function that throws must not change the answer.
      process.emitWarning(error as Error);
    }
  }

  /** Records an error that is no fault of a client's, and has no exchange to go with. It fails `verify`. */
  reportFailure(error: unknown, work: string): void {
    if (!this.isOpen) return;
    const entry = failureEntry(error, work);
    // Work that is tried again and again is reported once.
    if (entry.explanation === this.#lastFailure) return;
    this.#lastFailure = entry.explanation;
    this.record({ id: this.journal.nextId, time: formatSeconds(this.clock.now()), ...entry });
  }

  /** Runs work that nobody waits for, so that its failure is reported and does not end the process. Returns whether it succeeded. */
  guard(work: string, run: () => unknown): boolean {
    try {
      run();
      return true;
    } catch (error) {
      this.reportFailure(error, work);
      return false;
    }
  }

  verify(): Verdict {
    const checks = [...this.scenario.checks(), ...this.#standingChecks.checks()];
    const unfiredRules = this.scenario.unfiredRules();
    return {
      passed: checks.every(({ passed }) => passed),
      checks,
      ...(unfiredRules.length > 0 && { unfiredRules }),
    };
  }

  reset(): void {
    // First, so that nothing has changed if the disk refuses it.
    restore(this.database, this.#snapshot);
    this.#dropParts();
    this.#start();
    this.emit('reset');
  }

  close(): void {
    if (!this.isOpen) return;
    this.#dropParts();
    this.emit('close');
    this.database.close();
  }

  #start(): void {
    this.#lifetime = new AbortController();
    setMaxListeners(0, this.signal);
    this.#lastFailure = undefined;
    this.clock = new Clock();
    this.journal = new Journal(DEFAULT_LIMITS);
    this.mailboxes = new Mailboxes(this.database, this.clock);
    this.reported = new ReportedValues(this.database);
    this.markets = new MarketStore(this.database, this.template.market);
    this.#standingChecks = new StandingChecks(this.template.strict);
    this.use(this.startScenarios, { keepClock: true });
    const { now, frozen = false } = clockOf(this.startScenarios);
    this.clock.set(this.#startTime ?? parseInstant(String(now)) ?? this.template.now ?? Date.now(), frozen);
  }

  #dropParts(): void {
    this.#lifetime.abort();
    for (const part of this.#parts.values()) part.close?.();
    this.#parts.clear();
  }
}
