import { quote } from '../text/suggest.js';
import { decimalMarkOf, parseNumber } from './csv-number.js';
import type { DecimalMark } from './csv-number.js';
import { InputError, placedIn } from './input-error.js';
import type { Problem } from './input-error.js';

export interface CsvRow {
  /** As a spreadsheet counts rows, from 1. */
  number: number;
  cells: string[];
}

/** A column's name in a spreadsheet: A for 0, and AA for 26. */
export const columnLetter = (column: number): string =>
  (column >= 26 ? columnLetter(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

/** Text without the differences that a reader would not count: letter case, spacing, and how accents are stored. */
export const comparable = (name: string): string =>
  name.normalize().replace(/\s+/g, ' ').trim().toLowerCase();

/** The rows below a header. None is empty, and each has as many cells as the header. Columns count from 0. */
export class CsvTable {
  readonly #marks = new Map<number, DecimalMark | undefined>();

  constructor(
    readonly file: string,
    readonly delimiter: string,
    readonly header: CsvRow,
    readonly rows: CsvRow[],
    private readonly outer?: Problem,
  ) {}

  /** The same table, for a text that is a value in another file. */
  writtenAt(place: Problem): CsvTable {
    return new CsvTable(place.field ?? this.file, this.delimiter, this.header, this.rows, place);
  }

  /** The column with this heading, in any letter case. Throws if there are two. */
  columnNamed(name: string): number | undefined {
    const wanted = comparable(name);
    const [first, second] = this.header.cells.flatMap((cell, at) => (comparable(cell) === wanted ? at : []));
    if (second === undefined) return first;
    const message = `has the same heading as column ${columnLetter(first)}. Rename one of them`;
    throw new InputError(this.problem(this.header, second, message));
  }

  problem(row: CsvRow, column: number | undefined, message: string): Problem {
    const heading = column === undefined ? '' : this.header.cells[column];
    const inColumn = column === undefined ? '' : `, column ${columnLetter(column)}`;
    const field = `row ${row.number}${inColumn}${heading ? ` (${quote(heading)})` : ''}`;
    return this.placed({ field, message });
  }

  placed(problem: Problem): Problem {
    return this.outer ? placedIn(this.outer, problem) : { file: this.file, ...problem };
  }

  /**
   * A cell's number, or undefined if it is empty. Without `decimal`, what `1,234` means is told from the other
   * numbers of its column, or else of the file. If they do not tell, it throws, and `advice` ends the message.
   */
  number(
    row: CsvRow,
    column: number,
    decimal?: DecimalMark,
    advice = 'Write it with another number of decimals, or without a thousands separator',
  ): number | undefined {
    const text = row.cells[column];
    if (text === '') return undefined;
    const withPoint = decimal === ',' ? undefined : parseNumber(text, '.');
    const withComma = decimal === '.' ? undefined : parseNumber(text, ',');
    const value = withPoint ?? withComma;
    if (value === undefined || !Number.isFinite(value)) {
      const mark = decimal ? ` with a decimal ${decimal === '.' ? 'point' : 'comma'}` : '';
      throw new InputError(this.problem(row, column, `${quote(text)} is not a number${mark}`));
    }
    if (withComma === undefined || withComma === value) return value;
    const mark = this.#markOf(column) ?? (this.delimiter === ',' && text.includes('.') ? '.' : undefined);
    if (mark) return mark === '.' ? withPoint : withComma;
    const message = `${quote(text)} could be ${withPoint} or ${withComma}. ${advice}`;
    throw new InputError(this.problem(row, column, message));
  }

  #markOf(column: number): DecimalMark | undefined {
    if (!this.#marks.has(column)) {
      const own = this.#marksIn(column);
      const marks = own.length > 0 ? own : (this.#marksOfFile ??= this.#marksIn(...this.header.cells.keys()));
      this.#marks.set(column, marks.length === 1 ? marks[0] : undefined);
    }
    return this.#marks.get(column);
  }

  #marksOfFile?: DecimalMark[];

  #marksIn(...columns: number[]): DecimalMark[] {
    const marks = new Set<DecimalMark | undefined>();
    for (const { cells } of this.rows) for (const column of columns) marks.add(decimalMarkOf(cells[column]));
    return [...marks].filter((mark) => mark !== undefined);
  }
}
