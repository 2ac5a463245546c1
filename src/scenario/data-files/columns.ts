import type { CsvRow } from '../../input/csv-table.js';
import { InputError } from '../../input/input-error.js';
import type { Problem } from '../../input/input-error.js';
import type { Path, Source } from '../../input/source.js';
import { quote } from '../../text/suggest.js';
import type { Quarter } from '../../time/span.js';
import { largestIn, unitNamed } from '../data-units.js';
import type { Unit } from '../data-units.js';
import type { DataChange } from '../scenario.js';
import { DataFile } from './data-file.js';
import type { FileCache, RowGroup } from './data-file.js';
import { unitTextIn } from './heading-unit.js';

const MAX_RUNS = 200_000;

/** The numbers of one series in a file, in the file's unit. NaN is an empty cell. */
export interface FileSeries {
  /** Its cells in the columns that are named for a request attribute. */
  keys: Record<string, { value: string; place: Problem }>;
  runs: { origin: Quarter; step: number; values: Float64Array }[];
}

export interface FileColumn {
  tableName: string;
  /** The heading's place, for messages. */
  place: Problem;
  unit: Unit | undefined;
  series: FileSeries[];
}

function unitOf({ table }: DataFile, column: number, { unit }: DataChange): Unit | undefined {
  const text = unit ?? unitTextIn(table.header.cells[column]);
  const found = text === undefined ? undefined : unitNamed(text.replaceAll(' ', ''));
  if (found || text === undefined) return found;
  const message = `is in ${quote(text)}, which is not a known unit. Give the entry a unit, and a factor that converts to it, as in "unit: NOK/kWh, factor: 0.01"`;
  throw new InputError(table.problem(table.header, column, message));
}

function seriesOf(
  { table }: DataFile,
  column: number,
  { keys, first, runs, skipped }: RowGroup,
  { decimal, factor = 1 }: DataChange,
  unit: Unit | undefined,
): FileSeries {
  const refuse = (row: CsvRow, message: string): never => {
    throw new InputError(table.problem(row, column, `${quote(row.cells[column])} ${message}`));
  };
  const mark = decimal && (decimal === 'comma' ? ',' : '.');
  const largest = largestIn(unit);
  const read = (row: CsvRow): number => {
    const advice = 'Add decimal: comma or decimal: point to the entry';
    const value = table.number(row, column, mark, advice) ?? NaN;
    if (Math.abs(value * factor) > largest)
      refuse(row, `is beyond ±${largest}. If the column is in a smaller unit, such as kWh, give it as unit`);
    return value;
  };
  // Exports with 24 rows for every day have a zero or nothing in the hour that does not exist.
  for (const row of skipped) {
    if (read(row))
      refuse(
        row,
        'is in the hour that is skipped as the clocks go forward. Check timeZone: SNT and UTC have no summer time',
      );
  }
  const placeOf = (name: string): Problem => table.problem(first, table.columnNamed(name), '');
  return {
    keys: Object.fromEntries(
      Object.entries(keys).map(([name, value]) => [name, { value, place: placeOf(name) }]),
    ),
    runs: runs.map(({ origin, step, rows }) => ({ origin, step, values: new Float64Array(rows.map(read)) })),
  };
}

/**
 * Reads one column for a `data` entry, or the only one if it names none. `attributes` are the request attributes
 * that tell the flow's series apart.
 */
export function readColumn(
  entry: Source<DataChange>,
  heading: { name: string; path: Path } | undefined,
  attributes: string[],
  cache: FileCache,
): FileColumn {
  const file = new DataFile(entry, cache);
  const { table } = file;
  const column = heading ? file.columnNamed(heading.name, heading.path) : file.onlyValueColumn(attributes);
  const unit = unitOf(file, column, entry.data);
  const groups = file.groups(attributes);
  cache.runCount += groups.reduce((count, { runs }) => count + runs.length, 0);
  if (cache.runCount > MAX_RUNS) {
    const message = `has times missing in more than ${MAX_RUNS} places, counted for each column. Give those times rows with empty cells`;
    throw new InputError(table.placed({ message }));
  }
  const series = groups.map((group) => seriesOf(file, column, group, entry.data, unit));
  return { tableName: table.file, place: table.problem(table.header, column, ''), unit, series };
}
