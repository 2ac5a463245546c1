import type { CsvRow, CsvTable } from '../../input/csv-table.js';
import { InputError } from '../../input/input-error.js';
import { quote } from '../../text/suggest.js';
import { FIRST_YEAR, LAST_YEAR } from '../../time/iso.js';
import { QUARTER_MS } from '../../time/span.js';
import { ZONE_HINT, instantsOf, offsetRuleOf, zoneIn } from '../../time/wall-clock.js';
import { DATE_ORDERS, parseWrittenTime } from '../../time/written-time.js';
import type { DateOrder, WrittenTime } from '../../time/written-time.js';
import type { DataChange } from '../scenario.js';

export type TimeOptions = Pick<DataChange, 'timeZone' | 'dateOrder' | 'timeMarks' | 'resolution'>;

/** The column of a file that holds its times. */
export class TimeColumn {
  readonly #written = new Map<string, WrittenTime>();
  readonly #order: DateOrder;

  constructor(
    readonly table: CsvTable,
    readonly column: number,
    readonly options: TimeOptions,
  ) {
    for (const row of table.rows) {
      const text = row.cells[column];
      const time = this.#written.get(text) ?? parseWrittenTime(text);
      if (time) this.#written.set(text, time);
    }
    this.#order = options.dateOrder ?? this.#evidentOrder();
  }

  /** Throws, with the row's time before `message`. */
  refuse(row: CsvRow, message: string): never {
    const text = row.cells[this.column];
    throw new InputError(this.table.problem(row, this.column, text ? `${quote(text)} ${message}` : message));
  }

  /**
   * The instant of each row of one series, or NaN for a time that spring skips. Of two rows with a time that
   * autumn repeats, the first is in summer time, unless the file runs backward.
   */
  instants(rows: CsvRow[]): number[] {
    const zone = this.options.timeZone ?? zoneIn(this.table.header.cells[this.column]);
    const offsetRule = zone === undefined ? undefined : offsetRuleOf(zone);
    const candidates = rows.map((row) => {
      const [wall, time] = this.#read(row);
      if (time.offsetMs !== undefined) return [wall - time.offsetMs];
      const rule = time.zone ? offsetRuleOf(time.zone) : offsetRule;
      return instantsOf(
        wall,
        rule ?? this.refuse(row, `does not say its time zone. Give the entry a timeZone: ${ZONE_HINT}`),
      );
    });
    const instants = candidates.map(([first = NaN]) => first);
    const repeated = new Map<number, number[]>();
    candidates.forEach(([first, second], at) => {
      if (second !== undefined) repeated.set(first, [...(repeated.get(first) ?? []), at].slice(0, 2));
    });
    const isBackward = instants[0] > instants[instants.length - 1];
    for (const indexes of repeated.values()) {
      if (indexes.length === 1) {
        const advice = 'Give it two rows, of which one may be empty, or write the times with their offset';
        this.refuse(rows[indexes[0]], `comes twice as the clocks go back, but has one row. ${advice}`);
      }
      const winter = indexes[isBackward ? 0 : 1];
      instants[winter] = candidates[winter][1];
    }
    instants.forEach((instant, at) => {
      if (instant % QUARTER_MS > 0) this.refuse(rows[at], 'is not on a whole quarter of an hour');
    });
    return instants;
  }

  #read(row: CsvRow): [wall: number, time: WrittenTime] {
    const text = row.cells[this.column];
    const time = this.#written.get(text);
    if (!time) {
      const example = `such as 2025-11-09T00:15Z or 9.11.2025 00:15, from ${FIRST_YEAR} to ${LAST_YEAR}`;
      const advice =
        this.#written.size === 0
          ? 'If another column has the times, name it as timeColumn'
          : 'Mend or delete the row';
      return this.refuse(row, `${text ? 'is not' : 'needs'} a date and time ${example}. ${advice}`);
    }
    if (time.isEndOfDay && !this.options.timeMarks)
      this.refuse(row, 'ends a day. If each time is the end of its value, add timeMarks: end to the entry');
    const wall = time.wall[this.#order];
    return [wall ?? this.refuse(row, `is not a ${this.#order} date, as the others are taken to be`), time];
  }

  /** The order that some date gives away, as 13/11/2025 does. */
  #evidentOrder(): DateOrder {
    let doubtful: string | undefined;
    for (const [text, { wall }] of this.#written) {
      const possible = DATE_ORDERS.filter((order) => wall[order] !== undefined);
      if (possible.length === 1) return possible[0];
      if (wall['day-first'] !== wall['month-first']) doubtful ??= text;
    }
    const row = this.table.rows.find(({ cells }) => cells[this.column] === doubtful);
    const advice = 'Add dateOrder: day-first or dateOrder: month-first to the entry';
    return row ? this.refuse(row, `could have the day or the month first. ${advice}`) : 'day-first';
  }
}
