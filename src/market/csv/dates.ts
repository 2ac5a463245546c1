import type { CsvRow, CsvTable } from '../../input/csv-table.js';
import { InputError } from '../../input/input-error.js';
import { quote } from '../../text/suggest.js';
import { parseInstant } from '../../time/iso.js';
import { DATE_HINT, isDate } from '../dates.js';

// A spreadsheet saves a date as its locale writes it, and may add the time of midnight.
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T]0?0[:.]00(?:[:.]00)?)?$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})(?: 0?0[:.]00(?:[:.]00)?)?$/;

const iso = (year: string, month: string, day: string): string =>
  `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;

/** Whether the file's dates with slashes start with the day, as far as any of them shows. */
function isDayFirst({ rows }: CsvTable): boolean | undefined {
  const shown = new Set<boolean>();
  for (const cell of rows.flatMap(({ cells }) => cells)) {
    const [, first, mark, second] = YEAR_LAST.exec(cell) ?? [];
    if (mark === '/' && Math.max(Number(first), Number(second)) > 12) shown.add(Number(first) > 12);
  }
  return shown.size === 1 ? shown.has(true) : undefined;
}

/** Gives a date of this file as a market has it, or throws. */
export function dateReader(table: CsvTable): (row: CsvRow, column: number, text: string) => string {
  let dayFirst: boolean | undefined;
  return (row, column, text) => {
    const refuse = (message: string): never => {
      throw new InputError(table.problem(row, column, `${quote(text)} ${message}`));
    };
    let date = text;
    const ymd = YEAR_FIRST.exec(text);
    const [, first, mark, second, year] = YEAR_LAST.exec(text) ?? [];
    if (ymd) date = iso(ymd[1], ymd[2], ymd[3]);
    else if (mark) {
      date = iso(year, second, first);
      const american = iso(year, first, second);
      if (mark === '/' && american !== date && parseInstant(american)) {
        const isBritish = parseInstant(date) !== undefined && (dayFirst ??= isDayFirst(table));
        if (isBritish === undefined) refuse(`could be ${date} or ${american}. Write it as one of these`);
        if (!isBritish) date = american;
      }
    }
    return isDate(date) ? date : refuse(`is not ${DATE_HINT}`);
  };
}
