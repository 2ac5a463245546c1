import type { CsvRow, CsvTable } from '../../input/csv-table.js';
import { InputError } from '../../input/input-error.js';
import { quote } from '../../text/suggest.js';
import { DAY_MS } from '../../time/cet.js';
import { formatSeconds } from '../../time/iso.js';
import { DATE_ORDERS, parseWrittenTime } from '../../time/written-time.js';
import type { DateOrder } from '../../time/written-time.js';
import { DATE_HINT, isDate } from '../dates.js';

/** The orders of day and month in which all dates of these columns exist. */
function ordersIn({ rows }: CsvTable, columns: number[]): DateOrder[] {
  const times = rows.flatMap(({ cells }) => columns.flatMap((at) => parseWrittenTime(cells[at]) ?? []));
  return DATE_ORDERS.filter((order) => times.every(({ wall }) => wall[order] !== undefined));
}

/** Reads dates as a spreadsheet saves them, and gives them as a market has them. `columns` hold the file's dates. */
export function dateReader(
  table: CsvTable,
  columns: number[],
): (row: CsvRow, column: number, text: string) => string {
  let orders: DateOrder[] | undefined;
  return (row, column, text) => {
    if (isDate(text)) return text;
    const time = parseWrittenTime(text);
    const dateIn = (order: DateOrder): string[] => {
      const wall = time?.zone ? undefined : time?.wall[order];
      if (wall === undefined) return [];
      if (time?.offsetMs !== undefined) return [formatSeconds(wall - time.offsetMs)];
      // Any other time of day would need its zone.
      return wall % DAY_MS === 0 ? [formatSeconds(wall).slice(0, 10)] : [];
    };
    const dates = [...new Set(DATE_ORDERS.flatMap(dateIn))].filter(isDate);
    if (dates.length === 1) return dates[0];
    if (dates.length > 1 && (orders ??= ordersIn(table, columns)).length === 1) return dateIn(orders[0])[0];
    const message =
      dates.length > 1 ? `could be ${dates.join(' or ')}. Write it as one of these` : `is not ${DATE_HINT}`;
    throw new InputError(table.problem(row, column, `${quote(text)} ${message}`));
  };
}
