import { listOfElement } from '../codes/naming.js';
import { isCode, isGroups, isSpan } from '../documents/model.js';
import type { Column, Fields } from '../documents/model.js';
import { ENERGY_DECIMALS } from '../documents/points.js';
import type { SeriesFlow } from '../services/infs/flow.js';
import type { Query } from '../services/infs/query.js';
import { select } from '../services/infs/select.js';
import { SERIES_KINDS } from '../series/kinds.js';
import type { Series } from '../series/series.js';
import { termsOfBalance } from '../series/terms.js';
import { aggregate } from '../settlement/aggregate.js';
import type { Measure, Period } from '../settlement/aggregate.js';
import type { Books } from '../settlement/books.js';
import { formatQuarter, formatSeconds, formatSpan } from '../time/iso.js';
import { GRIDS } from '../time/resolution.js';
import { hull, overlaps } from '../time/span.js';
import type { Span } from '../time/span.js';
import type { SeriesView } from './views.js';

interface Component extends Measure {
  name: string;
  members: string[];
}

function componentsOf({ market, pins }: Books, series: Series, shown: Span): Component[] {
  if (series.kind !== 'imbalance') return [];
  const terms = termsOfBalance(market, series.id, series.mba, series.balance).filter(({ span }) =>
    overlaps(span, shown),
  );
  const components = Object.entries(SERIES_KINDS).flatMap(([kind, { imbalanceTerm }]): Component[] => {
    const own = terms.filter((term) => term.series.kind === kind);
    if (!imbalanceTerm || own.length === 0) return [];
    const members = [...new Set(own.map((term) => term.series.id))];
    return [{ name: imbalanceTerm.name, members, combine: 'sum', read: (ledger) => ledger.sum(own) }];
  });
  if (!pins.has(series.key)) return components;
  // A pinned imbalance is no longer the sum of its terms, so the difference is shown too.
  const read: Measure['read'] = (ledger) => {
    const sum = ledger.sum(terms);
    return ledger.values(series).map((value, index) => value - sum[index]);
  };
  return [...components, { name: 'Pinned by the scenario', members: [], combine: 'sum', read }];
}

function textsOf(fields: Fields): [string, string][] {
  return Object.entries(fields).flatMap(([name, value]): [string, string][] => {
    if (value === undefined) return [];
    if (isGroups(value))
      return [[name, value.flatMap((group) => textsOf(group).map(([, text]) => text)).join(' ')]];
    if (value instanceof Date) return [[name, formatSeconds(value.getTime())]];
    return [[name, isCode(value) ? value.code : isSpan(value) ? formatSpan(value) : value]];
  });
}

/** A Reason is shown as the codes in it. */
function codeListsOf(fields: Fields): Record<string, string> {
  const lists = Object.keys(fields).map((name) => [
    name,
    listOfElement(name === 'Reason' ? 'ReasonCode' : name),
  ]);
  return Object.fromEntries(lists.filter(([, list]) => list)) as Record<string, string>;
}

const unitsIn = (periods: Period[], column: number): number[] =>
  periods.flatMap(({ columns }) => Array.from(columns[column]));

const valueOf = ({ codeOf, decimals }: Column, units: number): number | string | null =>
  codeOf ? (codeOf(units) ?? null) : Number.isNaN(units) ? null : units / 10 ** decimals;

/** The series of a response as numbers. Reading them back from its XML would hold up the server for longer. */
export async function tabulate(books: Books, flow: SeriesFlow, query: Query): Promise<SeriesView[]> {
  const grid = GRIDS[query.resolution];
  const readings = select(flow, query, books).map((selected) => {
    const columns = flow.columns(selected.offer.series, query);
    const components = componentsOf(books, selected.offer.series, hull(selected.spans));
    return { ...selected, columns, components, measures: [...columns, ...components] };
  });
  const results = await aggregate(books, readings, query.resolution);
  return readings.map(({ id, offer, columns, components }, index) => {
    const periods = results[index];
    const bounds = periods.map(({ span, columns: [{ length }] }) => {
      const first = grid.periodOf(span.from);
      return Array.from({ length: length + 1 }, (_, step) => formatQuarter(grid.startOf(first + step)));
    });
    const parts = components.map(({ name, members }, place) => ({
      name,
      members,
      values: unitsIn(periods, columns.length + place).map((units) => units / 10 ** ENERGY_DECIMALS),
    }));
    // A random identification would not be the one in the response.
    const fields = { ...offer.fields, ...flow.fields?.(offer, query), [flow.format.seriesId]: undefined };
    return {
      id,
      fields: Object.fromEntries(textsOf(fields)),
      codeLists: codeListsOf(fields),
      starts: bounds.flatMap((times) => times.slice(0, -1)),
      ends: bounds.flatMap((times) => times.slice(1)),
      columns: columns.map((column, place) => ({
        name: column.element,
        values: unitsIn(periods, place).map((units) => valueOf(column, units)),
        codeList: column.codeOf && listOfElement(column.element),
      })),
      components: parts.length > 0 ? parts : undefined,
      surplusColumn: columns.find(({ combine }) => combine === 'surplus')?.element,
    };
  });
}
