import type { CsvRow } from '../../input/csv-table.js';
import { QUARTERS_PER_HOUR, QUARTER_MS } from '../../time/span.js';
import type { Quarter } from '../../time/span.js';
import type { TimeColumn } from './times.js';

/** Rows that follow each other in time, with none missing. */
export interface RowRun {
  origin: Quarter;
  /** Quarters for each row. */
  step: number;
  rows: CsvRow[];
}

export interface TimedRows {
  runs: RowRun[];
  /** Rows in the hour that spring skips. */
  skipped: CsvRow[];
}

type Timed = { row: CsvRow; quarter: Quarter };

const isOffTheHour = ({ quarter }: Timed): boolean => quarter % QUARTERS_PER_HOUR !== 0;

/** How many of the first rows are hours. The rest are quarters, since a market may have gone over to those. */
function countHours(timed: Timed[], times: TimeColumn): number {
  const { resolution, timeMarks } = times.options;
  const firstQuarter = timed.findIndex(isOffTheHour);
  if (resolution === 'PT15M' || timed.length < (resolution ? 1 : 2)) return 0;
  if (resolution === 'PT1H' && firstQuarter >= 0)
    times.refuse(timed[firstQuarter].row, 'is not on the hour, but the entry has resolution: PT1H');
  if (resolution) return timed.length;

  const steps = timed.slice(1).map(({ quarter }, at) => quarter - timed[at].quarter);
  const least = steps.reduce((a, b) => Math.min(a, b));
  if (least !== (firstQuarter < 0 ? QUARTERS_PER_HOUR : 1)) {
    const advice =
      'A row must hold a quarter or an hour. If it does, say which with resolution: PT15M or PT1H';
    times.refuse(
      timed[steps.indexOf(least) + 1].row,
      `is ${least * 15} minutes after the time before it. ${advice}`,
    );
  }
  if (firstQuarter < 0) return timed.length;
  // The row before the first one off the hour starts the same hour, unless times mark ends.
  const isSameHour = timeMarks !== 'end' && steps[firstQuarter - 1] < QUARTERS_PER_HOUR;
  const hours = firstQuarter - (isSameHour ? 1 : 0);
  return hours > 1 ? hours : 0;
}

/** Puts the rows of one series in order of time, and finds what each covers. */
export function timeRows(rows: CsvRow[], times: TimeColumn): TimedRows {
  const all = times.instants(rows).map((instant, at) => ({ row: rows[at], quarter: instant / QUARTER_MS }));
  const timed = all.filter(({ quarter }) => !Number.isNaN(quarter)).sort((a, b) => a.quarter - b.quarter);
  const twin = timed.findIndex(({ quarter }, at) => quarter === timed[at - 1]?.quarter);
  if (twin >= 0) {
    const advice = /[:T ]|^\d+([.,]\d+)?$/.test(timed[twin].row.cells[times.column])
      ? 'If the file holds several series, pick the rows of one with "where". If it is in local time, check timeZone'
      : 'It is a date alone. Put the time of day in the same cell, or in the next column as 00:15';
    times.refuse(timed[twin].row, `is the same time as row ${timed[twin - 1].row.number}. ${advice}`);
  }

  const hours = countHours(timed, times);
  const runs: RowRun[] = [];
  timed.forEach(({ row, quarter }, at) => {
    const step = at < hours ? QUARTERS_PER_HOUR : 1;
    const origin = times.options.timeMarks === 'end' ? quarter - step : quarter;
    const last = runs.at(-1);
    if (last?.step === step && last.origin + last.rows.length * step === origin) last.rows.push(row);
    else runs.push({ origin, step, rows: [row] });
  });
  return { runs, skipped: all.filter(({ quarter }) => Number.isNaN(quarter)).map(({ row }) => row) };
}
