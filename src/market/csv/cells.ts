import { isDeepStrictEqual } from 'node:util';
import type { CsvCell } from '../../input/csv-write.js';
import type { Dates } from '../dates.js';
import type { Entry } from '../market-file.js';
import type { Column } from './columns.js';

/** How one cell's file spells numbers and dates. Each throws for what it cannot read. */
export interface Spelling {
  number(): number | undefined;
  date(text: string): string;
}

// Spreadsheets translate TRUE and FALSE.
const TRUE = /^(true|yes|1|sant|sann|sand|tosi)$/i;
const FALSE = /^(false|no|0|falskt?|usann|epätosi)$/i;

export const readFlag = (text: string): boolean | undefined =>
  TRUE.test(text) ? true : FALSE.test(text) ? false : undefined;

/** JSON says what plain text cannot: `null`, an empty list, a structure, or text that looks like one of these. */
function asJson(text: string, { type, takesOne }: Column): { value: unknown } | undefined {
  if (!(type === 'text' && takesOne ? /^(null$|"|\[[{\]])/ : /^(null$|["[{])/).test(text)) return undefined;
  try {
    return { value: JSON.parse(text) as unknown };
  } catch {
    return undefined;
  }
}

/** Takes the dates off an item such as `brp1 from 2024-01-01 to 2025-01-01`. */
function splitDates(item: string, spelling: Spelling): { word: string; dates: Dates } {
  const words = item.split(/\s+/);
  const dates: Dates = {};
  for (const key of ['to', 'from'] as const)
    if (words.at(-2)?.toLowerCase() === key) dates[key] = spelling.date(words.splice(-2)[1]);
  return { word: words.join(' '), dates };
}

/** A value with its dates, as an item of the column's list. */
export function stepOf({ takesList, stepKey }: Column, value: unknown, dates: Dates): unknown {
  if (takesList && !dates.from && !dates.to) return value;
  return stepKey ? { [stepKey]: value, ...dates } : dates;
}

function readItem(item: string, column: Column, spelling: Spelling): unknown[] {
  const { word, dates } =
    column.stepKey === undefined ? { word: item, dates: {} } : splitDates(item, spelling);
  // It is left for the schema to refuse.
  if (column.stepKey === '' && word) return [item];
  const words = word.split(/\s+/);
  // A space separates ids and codes, but may also be part of a code's name.
  const isSeveral = words.length > 1 && !column.takesOne && column.accepts(words);
  return (isSeveral ? words : [word]).map((it) =>
    stepOf(column, column.type === 'number' && /^[\d.]+$/.test(it) ? Number(it) : it, dates),
  );
}

/** What a cell that is not empty says. What does not fit the column stays text, for the schema to refuse. */
export function readCell(written: string, column: Column, spelling: Spelling): unknown {
  // On macOS, an å may be saved as an a and a ring.
  const text = column.isReference ? written.normalize() : written;
  const json = asJson(text, column);
  if (json) return json.value;
  const isDated = column.stepKey !== undefined && /\s(from|to)\s+\d/i.test(text);
  if (isDated || (!column.takesOne && (column.takesList || column.stepKey !== undefined))) {
    return text
      .split(column.type === 'number' ? /[;|\n]/ : /[,;|\n]/)
      .flatMap((item) => (item.trim() ? readItem(item.trim(), column, spelling) : []));
  }
  if (column.type === 'number') return spelling.number();
  return column.type === 'boolean' ? (readFlag(text) ?? text) : text;
}

function plainText(value: unknown, { stepKey }: Column): string {
  if (!Array.isArray(value)) return typeof value === 'string' ? value : '';
  const items = (value as (string | Entry)[]).map((item) => {
    if (typeof item !== 'object') return item;
    const { from, to } = item as Dates;
    const words = [stepKey && String(item[stepKey]), from && `from ${from}`, to && `to ${to}`];
    return words.filter(Boolean).join(' ');
  });
  return items.join(value.some((item) => typeof item === 'object') ? '; ' : ' ');
}

const AS_WRITTEN: Spelling = { number: () => undefined, date: (text) => text };

/** Plain text wherever that reads back the same, and otherwise JSON. */
export function writeCell(value: unknown, column: Column): CsvCell {
  if (value === undefined || typeof value === 'number' || typeof value === 'boolean') return value;
  const text = plainText(value, column);
  const isExact =
    text && !/^\s|\s$|\p{Cs}/u.test(text) && isDeepStrictEqual(readCell(text, column, AS_WRITTEN), value);
  return isExact ? text : JSON.stringify(value);
}
