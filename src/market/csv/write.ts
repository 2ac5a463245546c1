import { writeCsv } from '../../input/csv-write.js';
import type { CsvCell } from '../../input/csv-write.js';
import type { Section } from '../entities.js';
import type { Entry, MarketFile, MarketInput } from '../market-file.js';
import { writeCell } from './cells.js';
import { DATE_KEYS, sheets } from './columns.js';
import type { Sheet } from './columns.js';
import { SETTINGS } from './read.js';
import { splitEntry } from './rows.js';

function writeSection(sheet: Sheet, entries: Record<string, Entry>): string {
  const rows = Object.entries(entries).flatMap(([id, entry]) =>
    splitEntry(sheet, entry).map((row) => ({ id, ...row })),
  );
  const columns = sheet.columns.filter((column) => rows.some(({ values }) => values.has(column)));
  const dateKeys = rows.some(({ dates }) => dates.from ?? dates.to) ? DATE_KEYS : [];
  return writeCsv([
    ['id', ...columns.map(({ name }) => name), ...dateKeys],
    ...rows.map(({ id, values, dates }): CsvCell[] => [
      id,
      ...columns.map((column) => writeCell(values.get(column), column)),
      ...dateKeys.map((key) => dates[key] && { time: dates[key] }),
    ]),
  ]);
}

/** A market as the text of CSV files, by their names. They read back as the same market. */
export function writeCsvMarket(
  file: MarketFile,
  settings: Required<Pick<MarketInput, 'extends' | 'balance'>>,
): Record<string, string> {
  const files: Record<string, string> = {
    [`${SETTINGS}.csv`]: writeCsv([Object.keys(settings), Object.values(settings)]),
  };
  for (const [section, sheet] of sheets()) {
    const entries = file[section as Section] ?? {};
    if (Object.keys(entries).length > 0) files[`${section}.csv`] = writeSection(sheet, entries);
  }
  return files;
}
