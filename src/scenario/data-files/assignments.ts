import { InputError } from '../../input/input-error.js';
import type { Problem } from '../../input/input-error.js';
import type { Path, Source } from '../../input/source.js';
import { factsOf } from '../../series/kinds.js';
import { formatSpan } from '../../time/iso.js';
import { hull } from '../../time/span.js';
import { currencyUnit } from '../data-units.js';
import type { Assignment, Target, TargetFinder } from '../data-targets.js';
import type { DataChange, Settings } from '../scenario.js';
import { readColumn } from './columns.js';
import type { FileColumn, FileSeries } from './columns.js';
import type { FileCache } from './data-file.js';

/** A reset puts the same entries in force again, and should not parse their files again. */
const columnsRead = new WeakMap<DataChange, Map<string | undefined, FileColumn>>();

/** The entry as if it had one of its `columns` alone, with that column's filter laid over its own. */
function entryFor(entry: Source<DataChange>, heading: string): Source<DataChange> {
  const own = entry.data.columns?.[heading] ?? {};
  const placeOf = ([key, name]: Path): Path =>
    key === 'filter' && !(name in own) ? [key, name] : ['columns', heading, ...(key ? [name] : [])];
  return {
    data: { ...entry.data, filter: { ...entry.data.filter, ...own } },
    problem: (path, message) => entry.problem(placeOf(path), message),
  };
}

/** The targets that have a cell's value of an attribute, or why there are none. Ids are mostly of one letter case. */
function targetsWith(
  name: string,
  value: string,
  place: Problem,
  data: DataChange,
  find: TargetFinder,
): Target[] | InputError {
  const problem = (_: Path, message: string): Problem => ({ ...place, message });
  const errors: InputError[] = [];
  for (const spelling of new Set([value, value.toUpperCase(), value.toLowerCase()])) {
    try {
      return find({ data: { ...data, filter: { [name]: spelling } }, problem });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
    }
  }
  return errors[0];
}

/** The targets that a series of the file is for, going by its cells in columns such as MBA. */
function targetsOf(
  { keys }: FileSeries,
  isAlone: boolean,
  all: Target[],
  { data }: Source<DataChange>,
  find: TargetFinder,
): Target[] {
  let targets = all;
  for (const [name, { value, place }] of Object.entries(keys)) {
    const found = targetsWith(name, value, place, data, find);
    // Rows that the filter leaves out need not fit the market.
    if (found instanceof InputError && !isAlone && !data.filter?.[name]) throw found;
    const named = new Set(found instanceof InputError ? [] : found);
    targets = targets.filter((target) => named.has(target));
  }
  // A file with one series may be lent to any, as eSett's profile for "SE1, SE2, SE3, SE4" to one grid area.
  return isAlone && targets.length === 0 ? all : targets;
}

/** Companies keep consumption as positive numbers, and eSett as negative ones. */
function checkSign(column: FileColumn, targets: Target[], { consumptionSign }: Settings): void {
  if (!targets.some(({ series }) => factsOf(series).isConsumption)) return;
  const sign = consumptionSign === 'negative' ? -1 : 1;
  const has = (wanted: number): boolean =>
    column.series.some(({ runs }) => runs.some(({ values }) => values.some((value) => value * wanted > 0)));
  if (has(sign) || !has(-sign)) return;
  const message = `has no ${consumptionSign} number, but consumption is ${consumptionSign}. Add factor: -1 to the entry to turn the sign, or factor: 1 to keep it`;
  throw new InputError({ ...column.place, message });
}

/** Which series get which numbers of an entry's file. */
export function fileAssignments(
  entry: Source<DataChange>,
  find: TargetFinder,
  settings: Settings,
  cache: FileCache,
): Assignment[] {
  const { column: only, columns, factor } = entry.data;
  const read = columnsRead.get(entry.data) ?? new Map<string | undefined, FileColumn>();
  columnsRead.set(entry.data, read);

  return (columns ? Object.keys(columns) : [only]).flatMap((name) => {
    const part = columns && name !== undefined ? entryFor(entry, name) : entry;
    const all = find(part);
    if (all.length === 0) return { entry: part, targets: [], runs: [] };
    const attributes = [...new Set(all.flatMap(({ filters }) => Object.keys(filters)))];
    const heading = name === undefined ? undefined : { name, path: columns ? ['columns', name] : ['column'] };
    const column = read.get(name) ?? readColumn(entry, heading, attributes, cache);
    read.set(name, column);
    if (factor === undefined) checkSign(column, all, settings);

    const unitPlace = entry.data.unit ? entry.problem(['unit'], '') : column.place;
    const assignments = column.series.flatMap((series): Assignment | [] => {
      const targets = targetsOf(series, column.series.length === 1, all, part, find);
      const runs = series.runs.map((run) => ({
        ...run,
        span: { from: run.origin, to: run.origin + run.step * run.values.length },
      }));
      const extent = `The file has times in ${formatSpan(hull(runs.map(({ span }) => span)))}`;
      const unit = currencyUnit(part, column.unit);
      return targets.length > 0 && runs.length > 0
        ? { entry: part, targets, runs, unit, unitPlace, extent }
        : [];
    });
    if (assignments.length > 0) return assignments;
    const keys = Object.keys(column.series[0].keys).join(' and ') || 'time';
    throw new InputError(
      part.problem([], `finds no row in ${column.tableName} whose ${keys} fits its filter`),
    );
  });
}
