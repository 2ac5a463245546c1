import { QUARTER_ISP } from '../market/milestones.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { isAdditive } from '../series/kinds.js';
import type { Series } from '../series/series.js';
import { aggregate } from '../settlement/aggregate.js';
import type { Measure } from '../settlement/aggregate.js';
import { imbalanceAmounts } from '../settlement/amounts.js';
import { unpricedImbalance } from '../settlement/unpriced.js';
import { LAST_REPORTING_DAY } from '../settlement/books.js';
import { coverageOf } from '../settlement/coverage.js';
import { isMetered } from '../settlement/metering-schedule.js';
import { daySpan, dayStart } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { QUARTERS_PER_HOUR, lengthOf, quarterAt, startOf } from '../time/span.js';
import type { Span } from '../time/span.js';
import { TimeSlice } from '../time/time-slice.js';
import { MAX_VERSIONS } from './versions-schema.js';

/** A day of a series as it is from `time` on, in stored units. NaN is a position without a value. */
export interface Version {
  time: number;
  values: Float64Array;
  /** Of metering in quarters. */
  qualities?: Float64Array;
  /** Of an imbalance, in euro cents that are paid to the party. */
  amounts?: Float64Array;
}

/** The quarters in each position of a day. */
export const stepOf = (day: Day): number => (dayStart(day) < QUARTER_ISP ? QUARTERS_PER_HOUR : 1);

function measuresOf(series: Series, day: Day): Partial<Record<Exclude<keyof Version, 'time'>, Measure>> {
  return {
    values: { combine: isAdditive(series) ? 'sum' : 'mean', read: (ledger) => ledger.values(series) },
    ...(isMetered(series) &&
      stepOf(day) === 1 && { qualities: { combine: 'sum', read: (ledger) => ledger.qualities(series) } }),
    ...(series.kind === 'imbalance' && {
      amounts: {
        combine: 'sum',
        read: (ledger) => imbalanceAmounts(ledger, series, 'EUR'),
        withheld: (ledger) => unpricedImbalance(ledger, series),
      },
    }),
  };
}

async function versionAt(
  sandbox: Sandbox,
  series: Series,
  day: Day,
  valid: readonly Span[],
  time: number,
): Promise<Version> {
  const books = sandbox.booksAt(time);
  const [whole, step, measures] = [daySpan(day), stepOf(day), measuresOf(series, day)];
  const spans = valid.flatMap((span) => coverageOf(books, series, span, time));
  const reading = { measures: Object.values(measures), spans };
  const [periods] = await aggregate(books, [reading], step === 1 ? 'PT15M' : 'PT1H');
  const columns = Object.keys(measures).map((name, index): [string, Float64Array] => {
    const column = new Float64Array(lengthOf(whole) / step).fill(NaN);
    for (const period of periods) column.set(period.columns[index], (period.span.from - whole.from) / step);
    return [name, column];
  });
  return { time, ...(Object.fromEntries(columns) as Omit<Version, 'time'>) };
}

export const differs = (a: number, b: number): boolean => a !== b && !(Number.isNaN(a) && Number.isNaN(b));

const isChange = (before: Version, after: Version): boolean =>
  (['values', 'qualities', 'amounts'] as const).some((name) =>
    before[name]?.some((value, i) => differs(value, after[name]?.[i] ?? NaN)),
  );

/** Each midnight from before trading starts to the end of reporting, and each moment at which `data` comes or goes. */
function checkpointsOf({ scenario }: Sandbox, day: Day): number[] {
  const midnights = Array.from({ length: LAST_REPORTING_DAY + 4 }, (_, i) => startOf(dayStart(day - 2 + i)));
  const times = [...new Set([...midnights, ...scenario.pins.changes])].sort((a, b) => a - b);
  return [times[0] - 1, ...times];
}

/**
 * Every version of a day, from the first to the final one. `valid` is the part of the day in which the series exists.
 * Values are functions of the clock, so the changes are found by halving the time between two readings that differ.
 */
export async function versionsOf(
  sandbox: Sandbox,
  series: Series,
  day: Day,
  valid: readonly Span[],
): Promise<{ versions: Version[]; isComplete: boolean }> {
  const timeSlice = new TimeSlice();
  const { signal } = sandbox;
  const read = async (time: number): Promise<Version> => {
    if (timeSlice.isOver) await timeSlice.yield();
    signal.throwIfAborted();
    return versionAt(sandbox, series, day, valid, time);
  };
  const readings: Version[] = [];
  for (const time of checkpointsOf(sandbox, day)) readings.push(await read(time));

  const changesIn = (all: Version[]): Version[][] =>
    all.slice(1).flatMap((after, i) => (isChange(all[i], after) ? [[all[i], after]] : []));
  const isWide = ([before, after]: Version[]): boolean => quarterAt(after.time - 1) > quarterAt(before.time);
  let changes = changesIn(readings);
  while (changes.length < MAX_VERSIONS && changes.some(isWide)) {
    const narrower: Version[][] = [];
    for (const change of changes) {
      const [before, after] = change;
      const middle = Math.ceil((quarterAt(before.time) + quarterAt(after.time - 1)) / 2);
      narrower.push(...(isWide(change) ? changesIn([before, await read(startOf(middle)), after]) : [change]));
    }
    changes = narrower;
  }
  // What is uploaded or pinned is there before anything is published.
  const first = readings[0].values.some((value) => !Number.isNaN(value))
    ? [{ ...readings[0], time: -Infinity }]
    : [];
  return { versions: [...first, ...changes.map(([, after]) => after)], isComplete: !changes.some(isWide) };
}
