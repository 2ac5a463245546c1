import { writeCsv } from '../input/csv-write.js';
import type { CsvCell } from '../input/csv-write.js';
import { InputError } from '../input/input-error.js';
import type { SeriesView } from './views.js';

export const MAX_CSV_LENGTH = 32 * 1024 * 1024;
/** About what a number or a time takes. */
const CELL_LENGTH = 8;
const TIME = /^\d{4}-\d\d-\d\dT[\d:]{5,8}Z$/;

const timeCell = (time: string | undefined): CsvCell => (time && TIME.test(time) ? { time } : time);
const distinct = (names: string[]): string[] => [...new Set(names)];

/** One row for each period of each series. A series' fields are on each of its rows, so that a spreadsheet can filter by them. */
export function valuesCsv(all: readonly SeriesView[], decimal: '.' | ','): string {
  const columnsOf = ({ columns, components = [] }: SeriesView): SeriesView['columns'] => [
    ...columns,
    ...components,
  ];
  const valueNames = distinct(all.flatMap((series) => columnsOf(series).map(({ name }) => name)));
  const fieldNames = distinct(all.flatMap(({ fields }) => Object.keys(fields)));
  const header = ['Series', 'Start (UTC)', 'End (UTC)', ...valueNames, ...fieldNames];

  const length = all.reduce(
    (sum, { id, fields, starts }) =>
      sum +
      (starts.length || 1) *
        (id.length + Object.values(fields).join('').length + CELL_LENGTH * header.length),
    0,
  );
  if (length > MAX_CSV_LENGTH)
    throw new InputError(
      `These values would take more than ${MAX_CSV_LENGTH / 1024 / 1024} MB as CSV. Ask for a shorter period, or fewer series.`,
    );

  const rows = all.flatMap((series) => {
    const columns = new Map(columnsOf(series).map(({ name, values }) => [name, values]));
    const own = new Map(Object.entries(series.fields));
    const fields = fieldNames.map((name) => own.get(name));
    return series.starts.map((start, index): CsvCell[] => [
      series.id,
      timeCell(start),
      timeCell(series.ends.at(index)),
      ...valueNames.map((name) => columns.get(name)?.[index]),
      ...fields,
    ]);
  });
  return writeCsv([header, ...rows], { decimal, delimiter: decimal === ',' ? ';' : ',' });
}
