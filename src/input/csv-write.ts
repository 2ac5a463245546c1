import { createRequire } from 'node:module';
import type * as CsvStringify from 'csv-stringify/sync';
import { markAsText } from './csv-text.js';

/** A string stays text in a spreadsheet. `{ time }` is for a date or time that the mock itself formatted. */
export type CsvCell = string | number | boolean | { time: string } | null | undefined;

export interface CsvStyle {
  delimiter?: ',' | ';' | '\t';
  decimal?: '.' | ',';
  /** Without a byte-order mark, Excel reads UTF-8 as Windows-1252. */
  bom?: boolean;
}

/** Writes rows, of which the first is the header. The library loads on first use. */
export function writeCsv(
  rows: readonly (readonly CsvCell[])[],
  { delimiter = ',', decimal = '.', bom = true }: CsvStyle = {},
): string {
  const { stringify } = createRequire(import.meta.url)('csv-stringify/sync') as typeof CsvStringify;
  return stringify([...rows], {
    bom,
    delimiter,
    record_delimiter: '\r\n',
    // A spreadsheet in another locale splits at another delimiter.
    quoted_match: [new RegExp(`[;\\t\\r\\n${decimal === '.' ? ',' : ''}]|\\s$`)],
    cast: {
      string: markAsText,
      number: (value) => String(value).replace('.', decimal),
      boolean: String,
      object: ({ time }) => String(time),
    },
  });
}
