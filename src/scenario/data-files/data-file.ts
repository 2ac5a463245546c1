import { MAX_CSV_BYTES, parseCsv } from '../../input/csv-read.js';
import { columnLetter, comparable } from '../../input/csv-table.js';
import type { CsvRow, CsvTable } from '../../input/csv-table.js';
import { InputError, describeProblem, placedIn } from '../../input/input-error.js';
import type { Problem } from '../../input/input-error.js';
import { readNamedFile } from '../../input/named-file.js';
import type { Path, Source } from '../../input/source.js';
import { listOf, nearest, quote } from '../../text/suggest.js';
import type { DataChange } from '../scenario.js';
import { hasNumber, isHeader, isTime, isTimeOrDayNumber, joinDatesAndTimes } from './layout.js';
import { timeRows } from './runs.js';
import type { TimedRows } from './runs.js';
import { TimeColumn } from './times.js';

/** The rows of one series. `keys` are its cells in the columns that are named for a request attribute. */
export interface RowGroup extends TimedRows {
  keys: Record<string, string>;
  first: CsvRow;
}

/** What the entries of one scenario have worked out, so that a file that feeds many is read once. */
export class FileCache {
  readonly tables = new Map<string, CsvTable>();
  readonly groups = new Map<CsvRow[], Map<string, RowGroup[]>>();
  runCount = 0;
}

const withoutUnit = (heading: string): string => comparable(heading.replace(/\s*[[(][^[(]*[\])]$/, ''));

function readTable(bytes: Buffer | string, file: string): CsvTable {
  const table = parseCsv(bytes, file, isHeader);
  const { header, rows } = table;
  if (header.cells.some(isTime) || isTimeOrDayNumber(header.cells[0]))
    throw new InputError(
      table.problem(header, undefined, 'has a time, where a header must name the columns'),
    );
  if (rows.length === 0) throw new InputError(table.problem(header, undefined, 'has no rows below it'));
  joinDatesAndTimes(table);
  return table;
}

function readInlineTable(text: string, writtenAt: Problem): CsvTable {
  try {
    return readTable(text, 'csv');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => placedIn(writtenAt, problem)));
  }
}

function tableOf(entry: Source<DataChange>, { tables }: FileCache): CsvTable {
  const once = (key: string, read: () => CsvTable): CsvTable => {
    const table = tables.get(key) ?? read();
    tables.set(key, table);
    return table;
  };
  const { csv } = entry.data;
  if (csv !== undefined) {
    // Entries with the same text share its rows, and each has its own place.
    const place = entry.problem(['csv'], '');
    const shared = once(`text ${csv}`, () => readInlineTable(csv, place));
    return once(`entry ${describeProblem(place)} ${csv}`, () => shared.writtenAt(place));
  }
  const { file, bytes } = readNamedFile(entry, ['file'], { maxBytes: MAX_CSV_BYTES, inlineKey: 'csv' });
  return once(`file ${file}`, () => readTable(bytes, file));
}

/** The file or the text of a `data` entry. */
export class DataFile {
  readonly table: CsvTable;
  readonly timeColumn: number;

  constructor(
    private readonly entry: Source<DataChange>,
    private readonly cache: FileCache,
  ) {
    const { timeColumn } = entry.data;
    this.table = tableOf(entry, cache);
    this.timeColumn = timeColumn === undefined ? 0 : this.columnNamed(timeColumn, ['timeColumn']);
  }

  /** The column with a heading, which may be given without the unit in its brackets. */
  columnNamed(name: string, path: Path): number {
    const { cells } = this.table.header;
    const alike = cells.flatMap((cell, at) => (withoutUnit(cell) === comparable(name) ? at : []));
    const column = this.table.columnNamed(name) ?? (alike.length === 1 ? alike[0] : undefined);
    if (column !== undefined) return column;
    const guess = alike.length === 0 && nearest(name, cells);
    const advice = guess ? `Did you mean ${quote(guess)}?` : `It has ${this.#listOf([...cells.keys()])}`;
    const place = `row ${this.table.header.number} of ${this.table.file}`;
    throw new InputError(this.entry.problem(path, `${quote(name)} is not a heading in ${place}. ${advice}`));
  }

  /** The column of numbers, for an entry that names none. */
  onlyValueColumn(attributes: string[]): number {
    const { header, rows } = this.table;
    const taken = [...attributes, ...Object.keys(this.entry.data.where ?? {})];
    const others = [this.timeColumn, ...taken.map((name) => this.table.columnNamed(name))];
    const named = [...header.cells.keys()].filter((at) => header.cells[at] && !others.includes(at));
    const timeless = named.filter((at) => !isTime(rows[0].cells[at]));
    const numeric = timeless.filter((at) => rows.some(({ cells }) => !cells[at] || hasNumber([cells[at]])));
    const left = numeric.length > 0 ? numeric : timeless;
    if (left.length === 1) return left[0];
    const message = left.length
      ? `needs a column, since ${this.table.file} has ${this.#listOf(left)}`
      : `finds no column of values beside the times in ${this.table.file}`;
    throw new InputError(this.entry.problem([], message));
  }

  /** The rows that `where` lets through, divided by the columns that are named for one of `attributes`. */
  groups(attributes: string[]): RowGroup[] {
    const { where, timeZone, dateOrder, timeMarks, resolution } = this.entry.data;
    const options = { timeZone, dateOrder, timeMarks, resolution };
    const keyColumns = attributes.flatMap((name) => {
      const column = this.table.columnNamed(name);
      return column === undefined ? [] : [{ name, column }];
    });
    const known = this.cache.groups.get(this.table.rows) ?? new Map<string, RowGroup[]>();
    this.cache.groups.set(this.table.rows, known);
    const key = JSON.stringify([this.timeColumn, options, where, keyColumns]);
    const groups =
      known.get(key) ?? this.#group(keyColumns, new TimeColumn(this.table, this.timeColumn, options));
    known.set(key, groups);
    return groups;
  }

  #group(keyColumns: { name: string; column: number }[], times: TimeColumn): RowGroup[] {
    const byKey = new Map<string, CsvRow[]>();
    for (const row of this.#pickedRows()) {
      const key = keyColumns.map(({ column }) => row.cells[column].toLowerCase()).join('\n');
      const rows = byKey.get(key) ?? [];
      if (rows.push(row) === 1) byKey.set(key, rows);
    }
    return [...byKey.values()].map((rows) => ({
      ...timeRows(rows, times),
      first: rows[0],
      keys: Object.fromEntries(keyColumns.map(({ name, column }) => [name, rows[0].cells[column]])),
    }));
  }

  #pickedRows(): CsvRow[] {
    let { rows } = this.table;
    for (const [heading, wanted] of Object.entries(this.entry.data.where ?? {})) {
      const column = this.columnNamed(heading, ['where', heading]);
      const text = comparable(wanted);
      const picked = rows.filter(({ cells }) => comparable(cells[column]) === text);
      if (picked.length === 0) {
        const found = [...new Set(rows.map(({ cells }) => cells[column]))].slice(0, 10).map(quote);
        const message = `no row of ${this.table.file} has ${quote(wanted)} in column ${columnLetter(column)}. It has ${listOf(found, 'and')}`;
        throw new InputError(this.entry.problem(['where', heading], message));
      }
      rows = picked;
    }
    return rows;
  }

  #listOf(columns: number[]): string {
    const headings = columns.map((at) => this.table.header.cells[at]).filter(Boolean);
    return listOf(headings.map(quote), 'and');
  }
}
