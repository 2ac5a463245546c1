import type { Mba, Mga } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { SPOT } from '../../../series/series.js';
import { quote } from '../../../text/suggest.js';
import { quarterAt } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { combined } from '../measures.js';
import type { Part, Total } from '../measures.js';
import { calendarPeriods } from '../periods.js';
import { nullable, refuseAsEmpty, text } from '../route.js';
import type { Query, Route } from '../route.js';
import { aggregateRoute, seriesRoute } from '../series-route.js';
import type { SeriesSet } from '../series-route.js';
import { energy, price } from './fields.js';
import { priceIn } from './prices.js';
import { PROFILED, consumptionParts } from './volumes.js';

/** A load profile is the profiled consumption of a grid area. */
export const profiledParts = (market: Market, mba: Mba, mga?: Mga): Part[] =>
  consumptionParts(market, mba).filter((it) => it.category === PROFILED && (!mga || it.mga === mga));

export const hasReconciliation = ({ country }: Mba): boolean => country === 'SE';

/** A national code may stand for one grid area in each country. */
const mgaOf = (market: Market, { values, mbas }: Query): Mga | undefined =>
  values.mga === undefined
    ? undefined
    : mbas.flatMap((mba) => market.within('mgas', mba)).find(({ code }) => code === values.mga);

const loadProfiles: SeriesSet<'profile'> = {
  rowName: 'LoadProfileDTO',
  subject: 'values of profiled consumption (settlementMethod E01)',
  zone: 'SNT',
  mayBeSummed: true,
  parameters: [
    {
      name: 'mga',
      description: 'The code of one metering grid area. Without it, all are added up',
      sections: ['mgas'],
    },
  ],
  labels: {
    types: {
      mgaCode: nullable(text('The code of the grid area, if one was asked for')),
      mgaName: nullable(text('Its name')),
    },
    of(market, query) {
      const mga = mgaOf(market, query);
      return { mgaCode: mga?.code ?? null, mgaName: mga?.name ?? null };
    },
  },
  check(query, { sandbox: { market } }) {
    const { mga } = query.values;
    if (mga !== undefined && !mgaOf(market, query))
      refuseAsEmpty(
        `No grid area of that mba has the code ${quote(mga)}. /EXP03/MeteringGridAreas lists the codes.`,
      );
  },
  measures: ({ market, mba, query, sum }) => ({
    profile: sum(profiledParts(market, mba, mgaOf(market, query))),
  }),
  fields: { quantity: energy('The load profile, as a negative number', ({ profile }) => profile.sum) },
};

/** An area with no load profile gets the plain mean. */
const weightedMean = (spot: Total, cost: Total, weight: Total): number =>
  weight.sum ? cost.sum / weight.sum : spot.mean;

/** Handbook 7.3: the day-ahead price, weighted by the area's load profiles. */
const reconciliation: SeriesSet<'eur' | 'sek' | 'eurCost' | 'sekCost' | 'weight'> = {
  rowName: 'ReconciliationPriceDTO',
  subject: 'day-ahead prices',
  zone: 'SNT',
  onlyWhole: 'month',
  check({ mbas }) {
    if (!mbas.some(hasReconciliation)) refuseAsEmpty('Only Swedish areas have reconciliation prices.');
  },
  measures(asked) {
    const context: typeof asked = hasReconciliation(asked.mba)
      ? asked
      : { ...asked, sum: () => asked.sum([]) };
    const profile = context.sum(profiledParts(context.market, context.mba));
    const [eur, sek] = [priceIn(context, SPOT), priceIn(context, SPOT, 'SEK')];
    const [eurCost, sekCost] = [eur, sek].map((spot) => combined(spot, profile, (a, b) => a * b));
    return { eur, sek, eurCost, sekCost, weight: combined(eur, profile, (_, volume) => volume) };
  },
  fields: {
    priceEur: price('The reconciliation price', (it) => weightedMean(it.eur, it.eurCost, it.weight)),
    priceSek: price('The reconciliation price', (it) => weightedMean(it.sek, it.sekCost, it.weight), 'SEK'),
  },
};

function lastMonth(now: number): Span {
  const months = calendarPeriods('month', 'SNT');
  return months.around(months.around(quarterAt(now)).from - 1);
}

export const LOAD_PROFILE_ROUTES: Route[] = [
  seriesRoute(reconciliation, {
    path: '/EXP17/ReconciliationPrices',
    summary: 'Monthly reconciliation prices in Sweden',
    examplePeriod: lastMonth,
  }),
  seriesRoute(loadProfiles, { path: '/EXP18/LoadProfile', summary: 'Load profiles' }),
  aggregateRoute(
    loadProfiles,
    { path: '/EXP18/Aggregate', summary: 'Summed load profiles' },
    { fallback: 'month' },
  ),
];
