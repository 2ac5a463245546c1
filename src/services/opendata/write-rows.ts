import { SCALES, round } from '../../series/quantity.js';
import type { Books } from '../../settlement/books.js';
import { Ledger } from '../../settlement/ledger.js';
import { QUARTERS_PER_DAY } from '../../time/cet.js';
import { hull, overlaps } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import { Total } from './measures.js';
import type { Measure } from './measures.js';
import { timestampsOf } from './periods.js';
import type { Periods, Zone } from './periods.js';

/** A long period is worked through in windows, which bounds memory and the time until others get a turn. */
const WINDOW = 8 * QUARTERS_PER_DAY;

export interface NumberField<Name extends string> {
  description: string;
  decimals: number;
  unit?: string;
  values?: readonly number[];
  /** In watt-hours or cents. NaN is written as `whenMissing`. */
  value(totals: Record<Name, Total>, area: AreaRows<Name>): number;
  /** JSON. Without it, null. */
  whenMissing?: string;
}

/** The rows of one area. There is one for each period in which any of its measures is published. */
export interface AreaRows<Name extends string> {
  /** The fields of text that follow the timestamps. */
  labels: Record<string, string | null>;
  country: string;
  measures: Record<Name, Measure>;
  spans: readonly Span[];
}

export interface RowPlan<Name extends string> {
  books: Books;
  areas: readonly AreaRows<Name>[];
  fields: Record<string, NumberField<Name>>;
  periods: Periods;
  zone: Zone;
}

/** eSett writes every decimal, as in `127.30`, which JSON.stringify cannot. */
function fixed(value: number, decimals: number): string {
  const units = round(value);
  const size = Math.abs(units);
  const fraction = size % SCALES[decimals];
  return `${units < 0 ? '-' : ''}${(size - fraction) / SCALES[decimals]}.${String(fraction + SCALES[decimals]).slice(1)}`;
}

/** Adds up one area's measures, and writes a row of them. */
class RowWriter<Name extends string> {
  readonly #labels: string;
  readonly #fields: [key: string, field: NumberField<Name>][];
  readonly #totals = {} as Record<Name, Total>;
  readonly #columns: { measure: Measure; total: Total; values?: Float64Array }[];

  constructor(
    private readonly area: AreaRows<Name>,
    fields: RowPlan<Name>['fields'],
  ) {
    this.#labels = JSON.stringify(area.labels).slice(1, -1);
    this.#fields = Object.entries(fields).map(([name, field]) => [`,"${name}":`, field]);
    this.#columns = (Object.keys(area.measures) as Name[]).map((name) => ({
      measure: area.measures[name],
      total: (this.#totals[name] = new Total()),
    }));
  }

  *load(ledger: Ledger): Generator<''> {
    for (const column of this.#columns) {
      const { measure } = column;
      column.values = measure.spans.some((span) => overlaps(span, ledger.span))
        ? measure.read(ledger)
        : undefined;
      yield '';
    }
  }

  add(from: number, to: number): void {
    for (const { total, values } of this.#columns) if (values) total.add(values, from, to);
  }

  /** The row after its timestamps, if it has anything. The next one then starts from nothing. */
  take(): string | undefined {
    if (this.#columns.every(({ total }) => total.isEmpty)) return undefined;
    let row = this.#labels;
    for (const [key, field] of this.#fields) {
      const value = field.value(this.#totals, this.area);
      row += key + (Number.isNaN(value) ? (field.whenMissing ?? 'null') : fixed(value, field.decimals));
    }
    for (const { total } of this.#columns) total.clear();
    return row;
  }
}

/** The JSON array, by time and then by area. An empty piece comes wherever other requests may be let in. */
export function* writeRows<Name extends string>({
  books,
  areas,
  fields,
  periods,
  zone,
}: RowPlan<Name>): Generator<string> {
  const writers = areas.map((area) => new RowWriter(area, fields));
  const whole = hull(areas.map(({ spans }) => hull(spans)));
  let separator = '';
  yield '[';
  for (let from = whole.from; from < whole.to;) {
    const ledger = new Ledger(books, { from, to: Math.min(whole.to, from + WINDOW) });
    for (const writer of writers) yield* writer.load(ledger);
    const { from: offset, to: end } = ledger.span;
    while (from < end) {
      const period = periods.around(from);
      const to = Math.min(period.to, end);
      for (const writer of writers) writer.add(from - offset, to - offset);
      from = to;
      if (to < period.to && to < whole.to) continue;
      const { timestamp, timestampUTC } = timestampsOf(period.from, zone);
      for (const writer of writers) {
        const row = writer.take();
        if (!row) continue;
        yield `${separator}{"timestamp":"${timestamp}","timestampUTC":"${timestampUTC}",${row}}`;
        separator = ',';
      }
    }
  }
  yield ']';
}
