import { parseCsv } from '../../input/csv-read.js';
import type { CsvRow, CsvTable } from '../../input/csv-table.js';
import { InputError } from '../../input/input-error.js';
import type { Problem } from '../../input/input-error.js';
import { fieldName } from '../../input/source.js';
import type { Path, Source } from '../../input/source.js';
import { quote, suggest } from '../../text/suggest.js';
import { isEmpty } from '../../time/span.js';
import { spanOf } from '../dates.js';
import type { Entry } from '../market-file.js';
import { readCell, readFlag } from './cells.js';
import { DATE_KEYS } from './columns.js';
import type { Sheet } from './columns.js';
import { dateReader } from './dates.js';
import { joinRows } from './rows.js';
import type { EntryRow, JoinedRows } from './rows.js';

const MAX_PROBLEMS = 20;

/** `Coding scheme` and `coding_scheme` both name `codingScheme`. */
export const comparable = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** Where each of `names` is in the header. Any other heading is refused, unless it is for the user's own notes. */
export function findColumns(table: CsvTable, names: string[]): Map<string, number> {
  const known = new Map(names.map((name) => [comparable(name), name]));
  const found = new Map<string, number>();
  const problems: Problem[] = [];
  table.header.cells.forEach((heading, at) => {
    const name = known.get(comparable(heading));
    const refuse = (message: string): unknown => problems.push(table.problem(table.header, at, message));
    if (problems.length >= MAX_PROBLEMS) return;
    if (name && found.has(name)) refuse('is in the header twice. Keep one');
    else if (name) found.set(name, at);
    else if (!heading) {
      if (table.rows.some(({ cells }) => cells[at])) refuse('has values, and needs a heading');
    } else if (!/^(#|(note|comment|remark)s?$)/i.test(heading)) {
      const offered = heading.includes('.') ? names : names.filter((it) => !it.includes('.'));
      refuse(`is not a known column. ${suggest(heading, offered)} A column of your own starts with #.`);
    }
  });
  if (problems.length > 0) throw new InputError(problems);
  return found;
}

/** The entries in one section's file, by id. Its paths start at the id. */
export function readSection(
  sheet: Sheet,
  input: Buffer | string,
  file: string,
): Source<Record<string, Entry | null>> {
  const hasId = (cells: string[]): boolean => cells.some((cell) => comparable(cell) === 'id');
  const table = parseCsv(input, file, hasId);
  // Before the headings are quoted in messages, since a row that is no header may hold a password.
  if (!hasId(table.header.cells))
    throw new InputError(table.problem(table.header, undefined, 'must be a header with a column "id"'));
  const names = [
    'id',
    ...sheet.columns.map(({ name }) => name),
    ...(sheet.hasDates ? DATE_KEYS : []),
    'remove',
  ];
  const at = findColumns(table, names);
  const columns = sheet.columns.filter(({ name }) => at.has(name));
  const dateIn = dateReader(
    table,
    DATE_KEYS.flatMap((key) => at.get(key) ?? []),
  );
  const textOf = (row: CsvRow, name: string): string => row.cells[at.get(name) ?? -1] ?? '';
  const refuse = (row: CsvRow, name: string, message: string): never => {
    throw new InputError(table.problem(row, at.get(name), message));
  };

  function readRow(row: CsvRow): EntryRow {
    const dates: Entry = {};
    for (const key of DATE_KEYS) {
      const text = textOf(row, key);
      if (text) dates[key] = text === 'null' ? null : dateIn(row, at.get(key) ?? 0, text);
    }
    if (isEmpty(spanOf(dates))) refuse(row, 'to', `must be later than from, ${textOf(row, 'from')}`);
    const values: EntryRow['values'] = new Map();
    for (const column of columns) {
      // An apostrophe keeps the padding of its cell.
      const [text, index] = [textOf(row, column.name).trim(), at.get(column.name) ?? 0];
      if (!text) continue;
      const decimal = table.delimiter === ',' && !text.includes(',') ? '.' : undefined;
      const spelling = {
        number: () => table.number(row, index, decimal),
        date: (date: string) => dateIn(row, index, date),
      };
      values.set(column, readCell(text, column, spelling));
    }
    return { dates, values };
  }

  function readEntry(id: string, rows: CsvRow[]): JoinedRows | undefined {
    const removal = rows.find((row) => {
      const text = textOf(row, 'remove');
      return text && (readFlag(text) ?? refuse(row, 'remove', 'must be true or false'));
    });
    if (removal && rows.length > 1) refuse(removal, 'remove', `removes ${quote(id)}, which has other rows`);
    if (removal) return undefined;
    return joinRows(sheet, rows.map(readRow), ({ name, stepKey }, row, earlier) => {
      const advice = stepKey
        ? 'Give dates either in the cell or under from and to'
        : 'This key has no dates, so leave it empty here, or give this row an id of its own';
      refuse(rows[row], name, `differs from row ${rows[earlier].number}, which has the same id. ${advice}`);
    });
  }

  const rowsById = new Map<string, CsvRow[]>();
  for (const row of table.rows) {
    const id = sheet.hasUsernames ? textOf(row, 'id') : textOf(row, 'id').normalize();
    if (!id && [...at.keys()].every((name) => !textOf(row, name))) continue;
    if (!id) refuse(row, 'id', 'is empty. Each row needs an id, and the rows of one entry share theirs');
    if (id === '__proto__') refuse(row, 'id', 'cannot be used as an id');
    if (!rowsById.get(id)?.push(row)) rowsById.set(id, [row]);
  }
  const data: Record<string, Entry | null> = {};
  for (const [id, rows] of rowsById) data[id] = readEntry(id, rows)?.entry ?? null;

  function problem([id, ...path]: Path, message: string): Problem {
    const rows = rowsById.get(String(id));
    if (!rows) return { file, message };
    const column = sheet.columns.findLast((it) => it.path.every((step, index) => step === path[index]));
    const name = column?.name ?? String(path.at(0));
    const origins = column && readEntry(String(id), rows)?.origins.get(column);
    const step = path.find((it) => typeof it === 'number');
    const row = rows[origins?.[step ?? 0] ?? origins?.[0] ?? 0];
    if (path.length === 0) return table.problem(row, at.get('id'), message);
    return table.problem(row, at.get(name), at.has(name) ? message : `${fieldName(path)}: ${message}`);
  }

  return { data, problem };
}
