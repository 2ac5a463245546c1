import { isDeepStrictEqual } from 'node:util';
import { valueAtPath } from '../../input/source.js';
import { ALWAYS, contains, hull, union } from '../../time/span.js';
import type { Quarter, Span } from '../../time/span.js';
import { slices } from '../../time/timeline.js';
import { readValidity, spanOf } from '../dates.js';
import type { Dates } from '../dates.js';
import type { Entry } from '../market-file.js';
import { stepOf } from './cells.js';
import { setAtPath } from './columns.js';
import type { Column, Sheet } from './columns.js';

// The way between an entry and its rows. Each row of an id says what holds from its `from` to its `to`.

export interface EntryRow {
  dates: Dates;
  /** The cells that are not empty. */
  values: Map<Column, unknown>;
}

export interface JoinedRows {
  entry: Entry;
  /** For each key, the row that gave it, or that gave each step of its list. */
  origins: Map<Column, number[]>;
}

/** Two rows of one id give different values for a key that they cannot date. */
export type OnClash = (column: Column, row: number, earlierRow: number) => void;

/** Writes spans in the words that `written` has for their ends. */
function datesIn(written: Dates[]): (span: Span) => Dates {
  const texts = new Map<Quarter, string>();
  for (const { from, to } of written)
    for (const text of [from, to]) if (text) texts.set(spanOf({ from: text }).from, text);
  return ({ from, to }) => ({
    ...(texts.has(from) && { from: texts.get(from) }),
    ...(texts.has(to) && { to: texts.get(to) }),
  });
}

/** The values of a cell that takes its dates from its row. One with dates of its own has none. */
function undatedValues(column: Column, value: unknown): unknown[] | undefined {
  const { stepKey } = column;
  if (!stepKey || value === null) return undefined;
  if (!Array.isArray(value)) return column.takesOne ? [value] : undefined;
  const values = (value as (Entry | null)[]).map((item) =>
    !column.takesList && item && Object.keys(item).join() === stepKey ? item[stepKey] : item,
  );
  const isPlain = !column.takesOne && values.length > 0 && values.every((it) => typeof it !== 'object');
  return isPlain ? values : undefined;
}

type Cell = { row: number; span: Span; value: unknown };

function joinSteps(
  column: Column,
  cells: Cell[],
  lifetime: Span,
  datesOf: (span: Span) => Dates,
): [steps: unknown[], rows: number[]] {
  const steps: Cell[] = [];
  const latest = new Map<unknown, Cell>();
  for (const { row, span, value: cell } of cells) {
    for (const value of undatedValues(column, cell) ?? []) {
      const earlier = latest.get(value);
      if (earlier?.span.to === span.from) earlier.span.to = span.to;
      else latest.set(value, steps[steps.push({ row, span: { ...span }, value }) - 1]);
    }
  }
  // The entry's own start and end are not repeated in each of its relations.
  const opened = ({ from, to }: Span): Span => ({
    from: from === lifetime.from ? ALWAYS.from : from,
    to: to === lifetime.to ? ALWAYS.to : to,
  });
  return [
    steps.map(({ span, value }) => stepOf(column, value, datesOf(opened(span)))),
    steps.map(({ row }) => row),
  ];
}

export function joinRows({ columns, hasValidity }: Sheet, rows: EntryRow[], onClash: OnClash): JoinedRows {
  const spans = rows.map(({ dates }) => spanOf(dates));
  const datesOf = datesIn(rows.map(({ dates }) => dates));
  const entry: Entry = {};
  const origins = new Map<Column, number[]>();
  if (hasValidity) {
    const periods = rows.length === 1 ? [rows[0].dates] : union(spans).map(datesOf);
    Object.assign(entry, periods.length === 1 ? periods[0] : { periods });
  }
  for (const column of columns) {
    const cells: Cell[] = [];
    rows.forEach(({ values }, row) => {
      if (values.has(column)) cells.push({ row, span: spans[row], value: values.get(column) });
    });
    if (cells.length === 0) continue;
    const [first] = cells;
    const other = cells.find(({ value }) => value !== first.value && !isDeepStrictEqual(value, first.value));
    const isConstant =
      hasValidity && column.takesOne && !other && (column.isNeeded || cells.length === rows.length);
    const isDated =
      (rows.length > 1 || first.span.from > ALWAYS.from || first.span.to < ALWAYS.to) &&
      cells.every(({ value }) => undatedValues(column, value));
    const [value, origin] =
      isDated && !isConstant
        ? joinSteps(column, cells, hasValidity ? hull(spans) : ALWAYS, datesOf)
        : [first.value, [first.row]];
    if (other && !isDated) onClash(column, other.row, first.row);
    setAtPath(entry, column.path, value);
    origins.set(column, origin);
  }
  return { entry, origins };
}

/** The cells of an entry. A mapping is spread over the columns of its keys. */
function valuesOf({ columns }: Sheet, entry: Entry): Map<Column, unknown> {
  const values = new Map<Column, unknown>();
  for (const column of columns) {
    const value = valueAtPath(entry, column.path);
    const isSpread =
      Object.keys(value ?? {}).length > 0 && columns.some(({ name }) => name.startsWith(`${column.name}.`));
    if (value !== undefined && !isSpread) values.set(column, value);
  }
  return values;
}

/** A row for each period in which nothing changes. */
function rowsByPeriod(
  { hasValidity }: Sheet,
  entry: Entry & Dates,
  values: Map<Column, unknown>,
): EntryRow[] {
  const lists = new Map<Column, (Entry & Dates)[]>();
  for (const [column, value] of values) {
    const { stepKey } = column;
    if (stepKey === undefined || !Array.isArray(value)) continue;
    lists.set(
      column,
      (value as unknown[]).map((it) => (typeof it === 'object' ? { ...it } : { [stepKey]: it })),
    );
  }
  const steps = [...lists.values()].flat();
  const datesOf = datesIn([entry, ...steps]);
  const changes = steps.map((step) => ({ ...spanOf(step), value: step }));
  const rows = slices(readValidity(entry), { changes }).map(({ span }) => {
    const row: EntryRow = { dates: datesOf(span), values: new Map() };
    for (const [column, list] of lists) {
      const held = list.flatMap((step) => (contains(spanOf(step), span) ? step[column.stepKey ?? ''] : []));
      if (column.stepKey && held.length > 0) row.values.set(column, column.takesOne ? held[0] : held);
    }
    return row;
  });
  // A party has no row for the time in which it has no role.
  const kept = hasValidity ? rows : rows.filter((row) => row.values.size > 0);
  for (const [column, value] of values) {
    if (lists.has(column)) continue;
    for (const row of column.stepKey ? kept : kept.slice(0, 1)) row.values.set(column, value);
  }
  return kept;
}

/** The rows that read back as this very entry: one for each period if they do, and otherwise one for all. */
export function splitEntry(sheet: Sheet, entry: Entry & Dates): EntryRow[] {
  const values = valuesOf(sheet, entry);
  const whole = [{ dates: { from: entry.from, to: entry.to }, values }];
  if (![...values].some(([{ stepKey }, value]) => stepKey !== undefined && Array.isArray(value)))
    return whole;
  const rows = rowsByPeriod(sheet, entry, values);
  return rows.length > 0 && isDeepStrictEqual(joinRows(sheet, rows, () => undefined).entry, entry)
    ? rows
    : whole;
}
