import { createRequire } from 'node:module';
import type * as CsvParse from 'csv-parse/sync';
import { CsvTable } from './csv-table.js';
import type { CsvRow } from './csv-table.js';
import { cellText } from './csv-text.js';
import { decodeUserText } from './decode.js';
import { InputError } from './input-error.js';

export const MAX_CSV_BYTES = 64 * 1024 * 1024;
const MAX_CELLS = 10_000_000;
const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
/** In order of preference, since a comma may also be a decimal mark. */
const DELIMITERS = ['\t', ';', ',', '|'];
/** The delimiter and the header are sought in this many rows. */
const SAMPLE_ROWS = 50;

/** Tells the header from a title above it. `below` has the next rows that are not empty. */
export type HeaderTest = (cells: string[], below: string[][]) => boolean;

const library = (): typeof CsvParse => createRequire(import.meta.url)('csv-parse/sync') as typeof CsvParse;
const filled = ({ cells }: CsvRow): number => cells.filter(Boolean).length;

function parseRows(text: string, delimiter: string, options: CsvParse.Options = {}): CsvRow[] {
  const records = library().parse(text, {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    // Spaces may stand before a quote. The library's trimming is slow, so only such a file gets it.
    ltrim: text.includes(`${delimiter} "`),
    ...options,
  });
  const rows: CsvRow[] = [];
  records.forEach((cells, index) => {
    for (let at = 0; at < cells.length; at++) cells[at] = cellText(cells[at]);
    if (cells.some(Boolean)) rows.push({ number: index + 1, cells });
  });
  return rows;
}

/** The first row that passes the test, or else the first that is more than half as full as the fullest. */
function headerIn(rows: CsvRow[], isHeader?: HeaderTest): { index: number; isSure: boolean } {
  const all = rows.map(({ cells }) => cells);
  const index = isHeader ? rows.findIndex(({ cells }, at) => isHeader(cells, all.slice(at + 1))) : -1;
  if (index >= 0) return { index, isSure: true };
  const fullest = Math.max(...rows.map(filled));
  return { index: rows.findIndex((row) => filled(row) > fullest / 2), isSure: false };
}

/** The delimiter that gives a header, and the most rows of the header's width. */
function delimiterOf(text: string, isHeader?: HeaderTest): string {
  const start = text.slice(0, 256 * 1024).replace(/^\s+/, (blank) => blank.replace(/^[^]*[\r\n]/, ''));
  const scores = DELIMITERS.map((delimiter) => {
    if (!start.includes(delimiter)) return -1;
    const rows = parseRows(start, delimiter, { to: SAMPLE_ROWS, skip_records_with_error: true });
    const { index, isSure } = headerIn(rows, isHeader);
    const width = rows[index]?.cells.length ?? 0;
    const table = width > 1 ? rows.slice(index).filter(({ cells }) => cells.length > 1) : [];
    const even = table.filter(({ cells }) => cells.length === width);
    return (isSure ? 4 * SAMPLE_ROWS : 0) + table.length + even.length;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

function countOf(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && count <= MAX_CELLS; at = text.indexOf(character, at + 1))
    count++;
  return count;
}

function rowsOf(text: string, delimiter: string, file: string): CsvRow[] {
  const lines = Math.max(countOf(text, '\n'), countOf(text, '\r'));
  if (lines > MAX_ROWS) throw new InputError({ file, message: `has more than ${MAX_ROWS} rows` });
  if (lines + countOf(text, delimiter) > MAX_CELLS)
    throw new InputError({ file, message: `has more than ${MAX_CELLS} cells` });
  try {
    return parseRows(text, delimiter);
  } catch (error) {
    if (!(error instanceof library().CsvError)) throw error;
    // The library's own message may quote a password.
    const message = 'has a quotation mark that is not closed. Inside quotes, write a quotation mark twice';
    throw new InputError({ file, field: `row ${Number(error.records) + 1}`, message });
  }
}

function refuseWorkbook(bytes: Buffer, file: string): void {
  if (['504b0304', 'd0cf11e0'].includes(bytes.toString('hex', 0, 4)))
    throw new InputError({ file, message: 'is a workbook or an archive. Save the sheet as CSV' });
}

/** Reads CSV as people save it. `file` names it in messages. The library loads on first use. */
export function parseCsv(input: Buffer | string, file: string, isHeader?: HeaderTest): CsvTable {
  if (typeof input !== 'string') refuseWorkbook(input, file);
  const whole = (typeof input === 'string' ? input : decodeUserText(input, file)).replace(/^\uFEFF+/, '');
  // Excel's way to name the delimiter. It does not count that line as a row.
  const declared = /^"?sep=([^\r\n"])"?[;,\t]*(\r\n?|\n)/i.exec(whole);
  const text = whole.slice(declared?.[0].length);
  const delimiter = declared?.[1] ?? delimiterOf(text, isHeader);
  const rows = rowsOf(text, delimiter, file);
  if (rows.length === 0) throw new InputError({ file, message: 'is empty' });

  const { index } = headerIn(rows.slice(0, SAMPLE_ROWS), isHeader);
  const table = new CsvTable(file, delimiter, rows[index], rows.slice(index + 1));
  const width = table.header.cells.length;
  if (width > MAX_COLUMNS) throw new InputError({ file, message: `has more than ${MAX_COLUMNS} columns` });
  if (width * rows.length > MAX_CELLS)
    throw new InputError({ file, message: `has more than ${MAX_CELLS} cells` });
  for (const row of table.rows) {
    if (row.cells.length === width) continue;
    const extra = row.cells.findIndex((cell, at) => at >= width && cell !== '');
    if (extra >= 0) {
      const message = `lies beyond the header in row ${table.header.number}. Put a cell that holds ${JSON.stringify(delimiter)} in double quotes`;
      throw new InputError(table.problem(row, extra, message));
    }
    row.cells = table.header.cells.map((_, at) => row.cells[at] ?? '');
  }
  return table;
}
