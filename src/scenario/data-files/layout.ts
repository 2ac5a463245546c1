import type { CsvTable } from '../../input/csv-table.js';
import { isDayNumber, parseWrittenTime } from '../../time/written-time.js';

/** A time of day, or the first of two. */
const CLOCK = /^(\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?)(?: ?[-–] ?\d\d?:\d\d.*)?$/i;

/** A spreadsheet's day number does not count, since it could as well be a value. */
export const isTime = (cell: string): boolean => !isDayNumber(cell) && isTimeOrDayNumber(cell);
export const isTimeOrDayNumber = (cell: string): boolean => parseWrittenTime(cell) !== undefined;

export const hasNumber = (cells: string[]): boolean =>
  cells.some((cell) => /^[^\p{L}]*\d[^\p{L}]*$/u.test(cell));

const countFilled = (cells: string[]): number => cells.filter(Boolean).length;

function isData(cells: string[]): boolean {
  if (isTimeOrDayNumber(cells[0])) return true;
  // A line such as "Exported;2025-11-10 09:00" has a time too, but no number.
  const rest = cells.filter((cell) => !isTime(cell));
  return rest.length < cells.length && (hasNumber(rest) || !rest.some(Boolean));
}

/** The header has no time in it, and stands above the rows that have a time and a number. */
export function isHeader(cells: string[], below: string[][]): boolean {
  const first = below.findIndex(isData);
  if (first < 0 || isData(cells) || cells.some(isTime)) return false;
  const filled = countFilled(cells);
  // A sum, or a row whose time is mistyped, must be refused as a row and not pass for the header.
  const areBadRows = below
    .slice(0, first)
    .every((row) => hasNumber(row.slice(1)) && countFilled(row) <= filled);
  if (first > 0 && (!areBadRows || hasNumber(cells))) return false;
  // Only the time may lack a heading.
  return filled >= Math.max(cells[0] ? 2 : 1, countFilled(below[first]) / 2);
}

/** Where a column of dates has its times of day in the next, both columns get the two together. */
export function joinDatesAndTimes({ header, rows }: CsvTable): void {
  const joined = (cells: string[], at: number): string | undefined => {
    const clock = CLOCK.exec(cells[at + 1] ?? '')?.[1];
    return clock && `${cells[at]} ${clock}`;
  };
  const at = header.cells.findIndex((_, at) => isTime(joined(rows[0].cells, at) ?? ''));
  if (at < 0) return;
  // A date alone would pass for midnight, so a time that cannot be read stays in the cell, to be refused.
  for (const { cells } of rows)
    cells[at] = cells[at + 1] = joined(cells, at) ?? `${cells[at]} ${cells[at + 1] || '?'}`;
}
