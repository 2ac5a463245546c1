import { QUIRKS } from '../documents/quirk-names.js';
import type { Quirks } from '../documents/quirks.js';
import type { JournalEntry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import type { Market } from '../market/market.js';
import { REALISM } from '../series/realism.js';
import type { Realism } from '../series/realism.js';
import { schedulePins } from './data.js';
import type { SeriesFinder } from './data-targets.js';
import { DeliveryTracker } from './delivered.js';
import type { SentMessage } from './delivered.js';
import { ExpectationTracker } from './expectations.js';
import { listFrom } from './match.js';
import { checkNames } from './names.js';
import { readSavedResponses } from './read-saved-responses.js';
import type { PinSchedule } from './pin-schedule.js';
import { Rules } from './rules.js';
import { DEFAULT_LIMITS, DEFAULT_SETTINGS } from './scenario.js';
import type { Limits, Scenarios, Settings } from './scenario.js';
import type { Check } from './verdict.js';

interface ScenarioContext {
  market: Market;
  journal: Journal;
  seed: number;
  findSeries: SeriesFinder;
  /** What the mailboxes hold, oldest first. */
  messages: () => SentMessage[];
}

/** Scenarios in force. Lists are joined in order, and where two set the same key, the later one wins. */
export class ActiveScenario {
  readonly limits: Limits = { ...DEFAULT_LIMITS };
  readonly settings: Settings = { ...DEFAULT_SETTINGS };
  readonly realism: Realism;
  readonly quirks: Quirks;
  readonly guests: ReadonlySet<string>;
  readonly pins: PinSchedule;
  readonly rules: Rules;
  readonly expectations: (ExpectationTracker | DeliveryTracker)[];

  /** Throws an InputError where a scenario does not fit the market. */
  constructor(
    readonly scenarios: Scenarios,
    { market, journal, seed, findSeries, messages }: ScenarioContext,
  ) {
    const all = scenarios.map(({ data }) => data);
    for (const { limits, settings } of all) {
      Object.assign(this.limits, limits);
      Object.assign(this.settings, settings);
    }
    this.realism = new Set(listFrom(this.settings.realism).flatMap((it) => (it === 'all' ? REALISM : it)));
    checkNames(scenarios, market);
    this.quirks = new Set(
      all.flatMap(({ quirks }) => listFrom(quirks)).flatMap((it) => (it === 'all' ? QUIRKS : it)),
    );
    this.pins = schedulePins(scenarios, market, this.settings, findSeries);
    this.guests = new Set(all.flatMap(({ guests = [] }) => guests));
    scenarios.forEach(readSavedResponses);
    this.rules = new Rules(
      all.flatMap(({ rules = [] }) => rules),
      seed,
    );
    this.expectations = all
      .flatMap(({ expect = [] }) => expect)
      .map((expectation) => {
        if (expectation.delivered) return new DeliveryTracker(expectation, market, messages);
        if (expectation.since !== 'start') return new ExpectationTracker(expectation);
        const tracker = new ExpectationTracker(expectation, journal.dropped);
        for (const entry of journal.list()) tracker.observe(entry, market);
        return tracker;
      });
  }

  get deliveries(): DeliveryTracker[] {
    return this.expectations.filter((tracker) => tracker instanceof DeliveryTracker);
  }

  observe(entry: JournalEntry, market: Market, answeredAt: number): void {
    for (const tracker of this.expectations)
      if (tracker instanceof ExpectationTracker) tracker.observe(entry, market, answeredAt);
    this.rules.observe(entry, market);
  }

  /** For an exchange whose answer a rule held back. */
  observeEnd(entry: JournalEntry, at: number, gaveUp: boolean): void {
    for (const tracker of this.expectations)
      if (tracker instanceof ExpectationTracker) tracker.observeEnd(entry, at, gaveUp);
  }

  /** The expectations, and the rules that must fire. */
  checks(): Check[] {
    return [...this.expectations.map((tracker) => tracker.check()), ...this.rules.checks(true)];
  }

  unfiredRules(): Check[] {
    return this.rules.checks(false).filter(({ passed }) => !passed);
  }
}
