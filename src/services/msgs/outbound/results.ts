import type { MeasuredColumn } from '../../../documents/columns.js';
import { energyAccountReport } from '../../../documents/energy-account/format.js';
import {
  IMBALANCE_TYPES,
  MGA_IMBALANCE,
  accountFields,
  accountHeader,
  deviationColumns,
  imbalanceColumns,
} from '../../../documents/energy-account/results.js';
import type { Fields } from '../../../documents/model.js';
import { seriesIdsOf } from '../../../documents/series-ids.js';
import { BRP, DSO } from '../../../codes/codes.js';
import type { Role } from '../../../codes/codes.js';
import type { Party } from '../../../market/entities.js';
import { QUARTER_ISP } from '../../../market/milestones.js';
import type { OutgoingMessage } from '../../../sandbox/mailboxes.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import type { Series } from '../../../series/series.js';
import { coverageOf } from '../../../settlement/coverage.js';
import { finalResultsAt, intermediateResultsAt } from '../../../settlement/gates.js';
import { aggregateMoments, joinMoments } from '../../../settlement/moments.js';
import type { Moment } from '../../../settlement/moments.js';
import { imbalanceResults, mgaImbalanceResults } from '../../../settlement/results.js';
import { TimeSlice } from '../../../time/time-slice.js';
import { daySpan, dayStart, daysIn } from '../../../time/cet.js';
import { clip, hull, overlaps, union } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import { writeMessage } from './send.js';

/** Delivery days, from `from` up to but not including `to`, whose results go out together. */
export interface ResultRun {
  days: Span;
  isFinal: boolean;
}

export const spanOfDays = ({ from, to }: Span): Span => ({ from: dayStart(from), to: dayStart(to) });

interface Result {
  dataFlow: 'SERO' | 'MGIO';
  to: Party;
  role: Role;
  id: string;
  series: Series;
  span: Span;
  fields: Fields;
  measures: MeasuredColumn[];
}

function resultsOf({ market, scenario }: Sandbox): Result[] {
  const imbalances = (['single', 'consumption', 'production'] as const).flatMap((balance) =>
    imbalanceResults(market, balance).map(({ id: name, series, span, brp, mba }): Result => {
      const fields = {
        ...accountFields(IMBALANCE_TYPES[balance], mba, brp),
        Currency: 'EUR',
      };
      return {
        dataFlow: 'SERO',
        to: brp,
        role: BRP,
        id: balance === 'single' ? name : `${name}-${balance[0]}`,
        series,
        span,
        fields,
        measures: imbalanceColumns(series, 'EUR', scenario.settings),
      };
    }),
  );
  const mgaImbalances = mgaImbalanceResults(market).flatMap(({ series, span, mga, brp, dso, datahub }) => {
    const fields = accountFields(MGA_IMBALANCE, mga, brp);
    return (
      [
        [brp, BRP],
        [dso, DSO],
        [datahub, DSO],
      ] as const
    ).flatMap(([to, role]): Result[] =>
      to
        ? [
            {
              dataFlow: 'MGIO',
              to,
              role,
              id: mga.id,
              series,
              span,
              fields,
              measures: deviationColumns(series),
            },
          ]
        : [],
    );
  });
  return [...imbalances, ...mgaImbalances];
}

/** The series of one party's document, with the ids that INFS gives them. */
function readingsOf(moments: readonly Moment[], results: Result[]): (Result & { spans: Span[] })[] {
  const readings = new Map<string, Result & { spans: Span[] }>();
  for (const [result, id] of seriesIdsOf(results, true)) {
    const held = union(clip(spansOf(result.to.roles, result.role), result.span));
    const spans = moments.flatMap(({ books, span: window }) =>
      clip(held, window).flatMap((span) => coverageOf(books, result.series, span, books.now)),
    );
    if (spans.length === 0) continue;
    const fields = { [energyAccountReport.seriesId]: id, ...result.fields };
    readings.set(id, { ...result, fields, spans: union([...spans, ...(readings.get(id)?.spans ?? [])]) });
  }
  return [...readings.values()];
}

/** The SERO and MGIO of some delivery days: one of each for a party. Each day is as it was when it fell due. */
export async function resultMessages(
  sandbox: Sandbox,
  { days, isFinal }: ResultRun,
): Promise<OutgoingMessage[]> {
  const window = spanOfDays(days);
  const dueAt = isFinal ? finalResultsAt : intermediateResultsAt;
  const moments = joinMoments(
    daysIn(window).map((day) => ({ span: daySpan(day), books: sandbox.booksAt(dueAt(day)) })),
  );
  const documents = new Map<string, Result[]>();
  for (const result of resultsOf(sandbox)) {
    const key = `${result.dataFlow} ${result.role} ${result.to.id}`;
    if (!documents.get(key)?.push(result)) documents.set(key, [result]);
  }

  const outgoing: OutgoingMessage[] = [];
  const resolution = window.from < QUARTER_ISP ? 'PT1H' : 'PT15M';
  const timeSlice = new TimeSlice();
  for (const results of documents.values()) {
    const readings = readingsOf(moments, results);
    if (readings.length === 0) continue;
    const periods = await aggregateMoments(moments, readings, resolution);
    const [{ dataFlow, to, role }] = readings;
    const series = readings.map(
      ({ fields, measures }, index) =>
        ({ fields, resolution, columns: measures, periods: periods[index] }) as const,
    );
    const interval = hull(readings.flatMap(({ spans }) => spans));
    outgoing.push(
      writeMessage(sandbox, {
        dataFlow,
        format: energyAccountReport,
        to,
        role,
        interval,
        header: accountHeader(isFinal),
        series,
      }),
    );
    if (timeSlice.isOver) await timeSlice.yield();
  }
  return outgoing;
}

/** How many result series the market has on these days. */
export const resultCount = (sandbox: Sandbox, days: Span): number =>
  resultsOf(sandbox).filter(({ span }) => overlaps(span, spanOfDays(days))).length;
