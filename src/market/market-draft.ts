import { InputError } from '../input/input-error.js';
import { common, contains, intersect, overlaps, subtract, union } from '../time/span.js';
import type { Span } from '../time/span.js';
import { joinEqual, withoutGaps } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import { readTimeline, readValidity, writeTimeline, writeValidity } from './dates.js';
import type { Section } from './entities.js';
import { FIELDS } from './fields.js';
import type { Field } from './fields.js';
import type { Entry, MarketFile, MarketPatch } from './market-file.js';
import { during } from './responsibility.js';

// These bound the work that one message can cause, as each edit goes through all periods of its entry.
const MAX_PERIODS = 1000;
const MAX_PERIODS_EDITED = 5_000_000;

/** One entry of a market while it is being changed. Each dated change leaves the time before it as it was. */
export class EntryDraft {
  #validity: readonly Span[];
  #hasNewValidity = false;
  readonly #keys: Entry = {};
  readonly #timelines = new Map<string, Timeline<unknown>>();

  constructor(
    readonly section: Section,
    readonly id: string,
    private readonly written: Entry | undefined,
  ) {
    this.#validity = written ? readValidity(written) : [];
  }

  /** Whether the market has it, or an earlier change made it. It need not be valid at any time. */
  get exists(): boolean {
    return this.written !== undefined || Object.keys(this.#keys).length > 0;
  }

  get validity(): readonly Span[] {
    return this.#validity;
  }

  /** How many periods its validity and its changed keys have in all. */
  get periodCount(): number {
    return [...this.#timelines.values()].reduce((sum, { length }) => sum + length, this.#validity.length);
  }

  /** Sets keys that have no dates, such as the ones that say what the entry is. */
  set(keys: Entry): void {
    for (const [key, value] of Object.entries(keys)) if (value !== undefined) this.#keys[key] = value;
  }

  /** Makes it valid in `span`, but for `except`. A period that runs on past the end of `span` now ends there. */
  start(span: Span, except: readonly Span[] = []): void {
    const kept = this.#validity.map((period) =>
      overlaps(period, span) ? { from: period.from, to: Math.min(period.to, span.to) } : period,
    );
    this.#setValidity(union([...kept, ...subtract([span], except)]));
  }

  /** Takes `span` out of its validity. */
  end(span: Span): void {
    this.#setValidity(subtract(this.#validity, [span]));
  }

  timeline(key: string): Timeline<unknown> {
    const changed = this.#timelines.get(key);
    if (changed) return changed;
    const field = this.#field(key);
    const timeline = readTimeline(this.written?.[key], field);
    return field.continuous ? withoutGaps(timeline) : timeline;
  }

  /** Gives a dated key one value for all of `span`, or none. */
  assign(key: string, span: Span, value: unknown): void {
    const kept = this.timeline(key).flatMap((step) =>
      overlaps(step, span) ? during([step], subtract([step], [span])) : step,
    );
    const timeline = joinEqual(value === undefined ? kept : [...kept, { ...span, value }]);
    this.#timelines.set(key, this.#limited(key, timeline));
  }

  /** Takes `span` from one value of a dated key, and leaves the others. */
  unassign(key: string, span: Span, value: unknown): void {
    const held = this.timeline(key).filter((step) => step.value === value);
    for (const part of common(held, span)) this.assign(key, part, undefined);
  }

  /** As `unassign`, but a term that is taken whole never was, so the value that it followed carries on. */
  withdraw(key: string, span: Span, value: unknown): void {
    const timeline = this.timeline(key);
    const endingAt = new Map(timeline.map((step) => [step.to, step.value]));
    for (const term of timeline.filter((step) => step.value === value && overlaps(step, span)))
      this.assign(key, intersect(term, span), contains(span, term) ? endingAt.get(term.from) : undefined);
  }

  patch(): Entry {
    const patch = { ...this.#keys };
    for (const [key, timeline] of this.#timelines) {
      const field = this.#field(key);
      // What it would have been while it was not valid is of no use, and a value that never changes needs no dates.
      const used =
        field.continuous && this.#validity.length > 0 ? during(timeline, this.#validity) : timeline;
      patch[key] = writeTimeline(field.continuous ? joinEqual(withoutGaps(used)) : used, field);
    }
    return this.#hasNewValidity ? { ...patch, ...writeValidity(this.#validity) } : patch;
  }

  #setValidity(validity: readonly Span[]): void {
    [this.#validity, this.#hasNewValidity] = [this.#limited('periods', validity), true];
  }

  #limited<T>(key: string, list: readonly T[]): readonly T[] {
    if (list.length <= MAX_PERIODS) return list;
    const message = `would have more than ${MAX_PERIODS} periods, which is the mock's limit`;
    throw new InputError({ field: `${this.section}.${this.id}.${key}`, message });
  }

  #field(key: string): Field {
    return (FIELDS[this.section] as Record<string, Field>)[key];
  }
}

/** A change to one entry. It may be made again on another market, so it must depend on nothing but its argument. */
export type EntryEdit = (entry: EntryDraft) => void;

/** What one message does to a market. Each edit sees the result of those before it. */
export class MarketDraft {
  readonly edits: { section: Section; id: string; edit: EntryEdit }[] = [];
  readonly #entries = new Map<string, EntryDraft>();
  #periodsEdited = 0;

  constructor(private readonly file: MarketFile) {}

  entry(section: Section, id: string): EntryDraft {
    const key = `${section}/${id}`;
    const entry = this.#entries.get(key) ?? new EntryDraft(section, id, this.file[section]?.[id]);
    this.#entries.set(key, entry);
    return entry;
  }

  edit(section: Section, id: string, edit: EntryEdit): void {
    const entry = this.entry(section, id);
    if ((this.#periodsEdited += entry.periodCount) > MAX_PERIODS_EDITED) {
      const message =
        "has too many periods to be changed so often in one message, which is the mock's limit. Send it in parts";
      throw new InputError({ field: `${section}.${id}`, message });
    }
    edit(entry);
    this.edits.push({ section, id, edit });
  }

  patch(): MarketPatch {
    const patch: MarketPatch = {};
    for (const { section, id } of this.edits) (patch[section] ??= {})[id] ??= this.entry(section, id).patch();
    return patch;
  }
}
