import type { AssetType } from '../../../codes/codes.js';
import type { Mba, Mga } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { mbasOf } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { productionIn } from '../../../series/terms.js';
import { common } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import type { Measure, Part } from '../measures.js';
import type { Route } from '../route.js';
import { aggregateRoute, seriesRoute } from '../series-route.js';
import type { SeriesSet } from '../series-route.js';
import type { NumberField } from '../write-rows.js';
import { energy, totalOf } from './fields.js';

export const PROFILED = 'E01';
const METHODS = { flex: 'E15', metered: 'E02', profiled: PROFILED };

const ASSETS = {
  hydro: 'B31',
  nuclear: 'B14',
  solar: 'B16',
  thermal: 'B37',
  wind: 'B19',
  windOffshore: 'B18',
  energyStorage: 'B25',
  other: 'B20',
} satisfies Record<string, AssetType>;

/** A series of a grid area, while that lies in one market balance area. */
interface MeteredPart extends Part {
  mga: Mga;
  /** Its settlement method or its asset type. */
  category: string;
}

/** The grid areas of a market balance area, and when each lies there. */
const gridAreasOf = (market: Market, mba: Mba): [Mga, Span[]][] =>
  market.within('mgas', mba).map((mga) => [mga, spansOf(mbasOf(mga), mba)]);

export const consumptionParts = (market: Market, mba: Mba): MeteredPart[] =>
  market.memo(`consumption in ${mba.id}`, () =>
    gridAreasOf(market, mba).flatMap(([mga, spans]) =>
      market.within('consumption', mga).flatMap((it) =>
        common(it.validity, spans).map((span) => ({
          series: series.consumption(it),
          span,
          mga,
          category: it.settlementMethod,
        })),
      ),
    ),
  );

const productionParts = (market: Market, mba: Mba): MeteredPart[] =>
  market.memo(`production in ${mba.id}`, () =>
    gridAreasOf(market, mba).flatMap(([mga, spans]) =>
      productionIn(market, mga).flatMap((it) =>
        common(it.span, spans).map((span) => ({ series: it.series, span, mga, category: it.assetType })),
      ),
    ),
  );

function mapValues<Name extends string, From, To>(
  record: Record<Name, From>,
  convert: (value: From, name: Name) => To,
): Record<Name, To> {
  const entries = Object.entries<From>(record).map(([name, value]) => [name, convert(value, name as Name)]);
  return Object.fromEntries(entries) as Record<Name, To>;
}

/** A field for each category, and their total. A category that the area lacks is written as `whenMissing`. */
function byCategory<Name extends string>(
  categories: Record<Name, string>,
  partsOf: (market: Market, mba: Mba) => MeteredPart[],
  what: string,
  whenMissing?: string,
): Pick<SeriesSet<Name>, 'zone' | 'mayBeSummed' | 'measures' | 'fields'> {
  const field = (_: string, name: Name): NumberField<Name> => ({
    ...energy(`${what}: ${name}`, (totals) => totals[name].sum),
    whenMissing,
  });
  return {
    zone: 'CET',
    mayBeSummed: true,
    measures: ({ market, mba, sum }) =>
      mapValues(categories, (category): Measure =>
        sum(partsOf(market, mba).filter((it) => it.category === category)),
      ),
    fields: { ...mapValues(categories, field), total: energy(`${what} in all`, totalOf) },
  };
}

const consumption = (whenMissing?: string): SeriesSet<keyof typeof METHODS> => ({
  rowName: 'AggregatedConsumptionDTO',
  subject: 'consumption values',
  ...byCategory(METHODS, consumptionParts, 'Consumption, as a negative number', whenMissing),
});

const production = (whenMissing?: string): SeriesSet<keyof typeof ASSETS> => ({
  rowName: 'ProductionVolumesDTO',
  subject: 'production values',
  ...byCategory(ASSETS, productionParts, 'Production', whenMissing),
});

// eSett's aggregates have a bare 0 where its plain rows have nothing.
export const VOLUME_ROUTES: Route[] = [
  seriesRoute(consumption(), { path: '/EXP15/Consumption', summary: 'Consumption by settlement method' }),
  aggregateRoute(
    consumption('0'),
    { path: '/EXP15/Aggregate', summary: 'Summed consumption by settlement method' },
    { needsMba: false },
  ),
  seriesRoute(production(), { path: '/EXP16/Volumes', summary: 'Production by type' }),
  aggregateRoute(production('0'), { path: '/EXP16/Aggregate', summary: 'Summed production by type' }),
];
