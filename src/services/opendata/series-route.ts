import type { Exchange } from '../../exchange/exchange.js';
import { refuseWithStatus } from '../../exchange/refusal.js';
import type { Mba } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { PendingSummary } from '../../settlement/pending-summary.js';
import { listOf } from '../../text/suggest.js';
import { formatSeconds } from '../../time/iso.js';
import { ALWAYS, hull, intersect, isEmpty, lengthOf, overlaps, quarterAt, union } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import { sumsIn } from './measures.js';
import type { Measure, Sum } from './measures.js';
import { PERIOD, mba, resolution } from './parameters.js';
import type { ResolutionName } from './parameters.js';
import { SETTLEMENT_PERIODS, bareTime, calendarPeriods } from './periods.js';
import type { Periods, Zone } from './periods.js';
import { refuseAsEmpty, text, time } from './route.js';
import type { FieldType, Parameter, Query, Route, RowType } from './route.js';
import { writeRows } from './write-rows.js';
import type { AreaRows, NumberField } from './write-rows.js';

/** A leap year of quarters for twelve areas has 421,632 rows. */
const MAX_ROWS = 500_000;
/** Bounds the work behind a few rows of aggregates. This is about eleven years for twelve areas. */
const MAX_QUARTERS = 5_000_000;

export interface AreaContext {
  market: Market;
  mba: Mba;
  query: Query;
  sum: Sum;
}

/** A data set of numbers over time, with rows for each market balance area. */
export interface SeriesSet<Name extends string> {
  rowName: string;
  /** What the rows are made from, for an explanation of why there are none. */
  subject: string;
  zone: Zone;
  /** When it has rows at all, and what to tell someone who asks outside that time. */
  era?: { span: Span; otherwise: string };
  /** Its periods, where they are not the settlement periods. One that has not ended is left out. */
  onlyWhole?: ResolutionName;
  /** Whether eSett's own site shows one sum for several areas. */
  mayBeSummed?: boolean;
  parameters?: readonly Parameter[];
  /** Fields of text besides the area's name. */
  labels?: { types: Record<string, FieldType>; of(market: Market, query: Query): AreaRows<Name>['labels'] };
  /** Refuses or notes what only this data set knows of. */
  check?(query: Query, exchange: Exchange): void;
  measures(context: AreaContext): Record<Name, Measure>;
  fields: Record<string, NumberField<Name>>;
}

const format = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

function rowTypeOf<Name extends string>({ rowName, zone, labels, fields }: SeriesSet<Name>): RowType {
  const numbers = Object.entries(fields).map(
    ([name, { description, decimals, unit, values }]): [string, FieldType] => [
      name,
      { type: 'number', description, decimals, unit, values, nullable: true },
    ],
  );
  return {
    name: rowName,
    fields: {
      timestamp: {
        ...time(`The start of the period in ${zone === 'CET' ? 'CET/CEST' : 'UTC+1'}, with no offset`),
        zone,
      },
      timestampUTC: time('The start of the period in UTC', 'Z'),
      mba: text('The name of the market balance area'),
      ...labels?.types,
      ...Object.fromEntries(numbers),
    },
  };
}

const widened = (span: Span, periods: Periods): Span =>
  isEmpty(span) ? span : { from: periods.around(span.from).from, to: periods.around(span.to - 1).to };

/** A settlement period is left out unless all of it was asked for. An aggregate is whole if any of it was. */
function windowOf({ inner, outer }: Query, periods: Periods, exchange: Exchange): Span {
  if (periods !== SETTLEMENT_PERIODS) {
    const window = widened(outer, periods);
    if (window.from < inner.from || window.to > inner.to)
      exchange.addAdvice(
        'partial-period',
        'start or end lies inside a period. Its row covers the whole of that period.',
      );
    return window;
  }
  const first = periods.around(inner.from);
  return { from: first.from === inner.from ? first.from : first.to, to: periods.around(inner.to).from };
}

function checkSize(spans: Span[][], periods: Periods): void {
  const total = (size: (span: Span) => number, lists: Span[][]): number =>
    lists.flat().reduce((sum, span) => sum + size(span), 0);
  const rows = total(
    (span) => periods.countIn(span),
    spans.map((list) => union(list.map((span) => widened(span, periods)))),
  );
  const quarters = total(lengthOf, spans);
  const excess =
    rows > MAX_ROWS
      ? `have ${format(rows)} rows, and the mock gives at most ${format(MAX_ROWS)}`
      : quarters > MAX_QUARTERS &&
        `add up ${format(quarters)} quarter hours over its areas, and the mock adds up at most ${format(MAX_QUARTERS)}`;
  if (excess)
    refuseWithStatus(400, `The answer would ${excess}. Ask for a shorter period, or for fewer areas.`);
}

function explainNoRows<Name extends string>(
  set: SeriesSet<Name>,
  query: Query,
  asked: Span,
  exchange: Exchange,
): string {
  const { books, market } = exchange.sandbox;
  if (isEmpty(asked)) return 'No whole period lies between start and end.';
  if (set.era && !overlaps(asked, set.era.span)) return set.era.otherwise;
  const names = listOf(query.mbas.map(({ name }) => name));
  const sum = sumsIn(books, set.era?.span ?? ALWAYS);
  const ever = union(
    query.mbas.flatMap((area) =>
      Object.values<Measure>(set.measures({ market, mba: area, query, sum })).flatMap((it) => it.spans),
    ),
  );
  if (ever.length === 0)
    return `The market has no ${set.subject} in ${names}. Ask for another area, or add some to the market.`;
  const known = `from ${bareTime(ever[0].from)}Z to ${bareTime(ever[ever.length - 1].to)}Z`;
  const whole = set.onlyWhole ? ` A ${set.onlyWhole} gets its row once it has ended.` : '';
  return `Nothing is published for ${names} in that period. The clock is at ${formatSeconds(books.now)}, and the ${set.subject} reach ${known}.${whole}`;
}

function answer<Name extends string>(
  set: SeriesSet<Name>,
  query: Query,
  exchange: Exchange,
): Iterable<string> {
  const { books, market } = exchange.sandbox;
  const { zone, fields, onlyWhole } = set;
  const length = onlyWhole ?? (query.values.resolution as ResolutionName | undefined);
  const periods = length ? calendarPeriods(length, zone) : SETTLEMENT_PERIODS;
  set.check?.(query, exchange);
  const asked = windowOf(query, periods, exchange);
  const window = intersect(asked, set.era?.span ?? ALWAYS);
  if (onlyWhole) window.to = Math.min(window.to, periods.around(quarterAt(books.now)).from);

  const pending = new PendingSummary(books);
  const sumInWindow = sumsIn(books, window);
  const sum: Sum = (parts, convert) => {
    for (const { series, span } of parts) pending.add(series.id, series, intersect(span, window));
    return sumInWindow(parts, convert);
  };
  const areas = query.mbas.flatMap((area): AreaRows<Name>[] => {
    const measures = set.measures({ market, mba: area, query, sum });
    const spans = union(Object.values<Measure>(measures).flatMap((it) => it.spans));
    const labels = { mba: area.name, ...set.labels?.of(market, query) };
    return spans.length > 0 ? [{ labels, country: area.country, measures, spans }] : [];
  });
  const toCome = pending.describe();
  if (areas.length === 0) refuseAsEmpty(toCome ?? explainNoRows(set, query, asked, exchange));
  if (toCome) exchange.addAdvice('data-to-come', toCome);
  checkSize(
    areas.map(({ spans }) => [...spans]),
    periods,
  );
  if (set.mayBeSummed && query.mbas.length > 1)
    exchange.addAdvice(
      'several-areas',
      "Each area gets its own rows. eSett's web site adds several areas up, and its API may too. Ask for one at a time to be sure.",
    );
  exchange.answered = { asked, span: hull(areas.map(({ spans }) => hull(spans))), now: books.now };
  return writeRows({ books, areas, fields, periods, zone });
}

type RouteNames = Pick<Route, 'path' | 'summary' | 'listsViolations' | 'examplePeriod'>;

export function seriesRoute<Name extends string>(set: SeriesSet<Name>, names: RouteNames): Route {
  return {
    ...names,
    parameters: [...PERIOD, mba(true), ...(set.parameters ?? [])],
    row: rowTypeOf(set),
    answer: (query, exchange) => answer(set, query, exchange),
  };
}

/** The same rows, for hours, days, weeks, months or years. */
export function aggregateRoute<Name extends string>(
  set: SeriesSet<Name>,
  names: RouteNames,
  { fallback = 'hour', needsMba = true }: { fallback?: ResolutionName; needsMba?: boolean } = {},
): Route {
  return {
    ...seriesRoute(set, names),
    parameters: [...PERIOD, mba(needsMba), ...(set.parameters ?? []), resolution(fallback)],
  };
}
