import type { Sandbox } from '../../../sandbox/sandbox.js';
import { finalResultsAt, intermediateResultsAt } from '../../../settlement/gates.js';
import { QUARTERS_PER_DAY, dateOf, dayAt } from '../../../time/cet.js';
import type { Day } from '../../../time/cet.js';
import { isEmpty, subtract, union } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { resultCount, spanOfDays } from './results.js';
import type { ResultRun } from './results.js';

// Which days get results when the clock has moved. The spans here count delivery days.

/** One document covers at most this many days. A large market gets fewer, and always one. */
const MAX_DAYS_IN_RUN = 14;
const MAX_VALUES_IN_RUN = 100_000;
/** Of the days before the latest run, those with reported values get results too, up to this many. */
const MAX_REPORTED_DAYS = 62;

/** Delivery days whose results fell due in a jump of the clock, and were not sent. */
export interface SkippedResults {
  results: 'intermediate' | 'final';
  firstDay: string;
  lastDay: string;
}

export interface DueResults {
  /** Earlier days with reported values. */
  reported: ResultRun[];
  /** The latest final days and the latest intermediate ones. */
  latest: ResultRun[];
  skipped: SkippedResults[];
}

/** The first delivery day whose results are not yet due at `time`. */
function firstDayAhead(dueAt: (day: Day) => number, time: number): Day {
  let day = dayAt(time);
  while (dueAt(day - 1) > time) day--;
  return day;
}

export function nextResultsAt(after: number): number {
  return Math.min(
    ...[intermediateResultsAt, finalResultsAt].map((dueAt) => dueAt(firstDayAhead(dueAt, after))),
  );
}

function cut({ from, to }: Span, length: number): Span[] {
  return Array.from({ length: Math.ceil((to - from) / length) }, (_, index) => ({
    from: from + index * length,
    to: Math.min(to, from + (index + 1) * length),
  }));
}

function runsFor(sandbox: Sandbox, days: Span): { reported: Span[]; latest: Span[] } {
  if (isEmpty(days)) return { reported: [], latest: [] };
  const count = resultCount(sandbox, days);
  const length = Math.max(
    1,
    Math.min(MAX_DAYS_IN_RUN, Math.floor(MAX_VALUES_IN_RUN / QUARTERS_PER_DAY / count)),
  );
  const latest = { from: Math.max(days.from, days.to - length), to: days.to };
  const earlier = { from: days.from, to: latest.from };
  const reported = isEmpty(earlier)
    ? []
    : sandbox.reported.days(spanOfDays(earlier)).slice(-MAX_REPORTED_DAYS);
  return {
    reported: union(reported.map((day) => ({ from: day, to: day + 1 }))).flatMap((run) => cut(run, length)),
    latest: [latest],
  };
}

/** The results that fell due after `since`. A day that is final by now gets no intermediate result. */
export function dueResults(sandbox: Sandbox, since: number, now: number): DueResults {
  const [final, intermediate] = [finalResultsAt, intermediateResultsAt].map((dueAt) => ({
    from: firstDayAhead(dueAt, since),
    to: firstDayAhead(dueAt, now),
  }));
  const due: DueResults = { reported: [], latest: [], skipped: [] };
  for (const isFinal of [true, false]) {
    const all = isFinal ? final : intermediate;
    const { reported, latest } = runsFor(
      sandbox,
      isFinal ? all : { ...all, from: Math.max(all.from, final.to) },
    );
    due.reported.push(...reported.map((days) => ({ days, isFinal })));
    due.latest.push(...latest.map((days) => ({ days, isFinal })));
    for (const { from, to } of subtract([all], [...reported, ...latest]))
      due.skipped.push({
        results: isFinal ? 'final' : 'intermediate',
        firstDay: dateOf(from),
        lastDay: dateOf(to - 1),
      });
  }
  return due;
}
