import { DOWN, UP } from '../../../codes/codes.js';
import { MONEY_DECIMALS } from '../../../documents/points.js';
import { SCALES, round } from '../../../series/quantity.js';
import { DOWN_PRICE, MAIN_DIRECTION, SPOT, UP_PRICE, series } from '../../../series/series.js';
import type { PriceType, Series } from '../../../series/series.js';
import { combined } from '../measures.js';
import type { Measure, Total } from '../measures.js';
import type { Route } from '../route.js';
import { aggregateRoute, seriesRoute } from '../series-route.js';
import type { AreaContext, SeriesSet } from '../series-route.js';
import type { NumberField } from '../write-rows.js';
import { lastDayOfTwoBalances, price, singleBalance, twoBalances } from './fields.js';

const measureOf = ({ mba, sum }: AreaContext, one: Series): Measure =>
  sum(mba.validity.map((span) => ({ series: one, span })));

export const priceIn = (context: AreaContext, type: PriceType, currency?: 'SEK'): Measure =>
  measureOf(context, series.price(context.mba.id, type, currency));

const regulation = (context: AreaContext): Record<'up' | 'down' | 'direction', Measure> => ({
  up: priceIn(context, UP_PRICE),
  down: priceIn(context, DOWN_PRICE),
  direction: priceIn(context, MAIN_DIRECTION),
});

/** Over several settlement periods, it is the direction that more of them had. */
const DIRECTION: NumberField<'direction'> = {
  description: 'The dominating direction of regulation: 1 is up, -1 down and 0 neither',
  values: [-1, 0, 1],
  decimals: MONEY_DECIMALS,
  value: ({ direction }) => Math.sign(direction.sum) * SCALES[MONEY_DECIMALS],
};

type Single =
  'sales' | 'purchase' | 'up' | 'down' | 'direction' | 'spot' | 'difference' | 'afrrUp' | 'afrrDown';

/** Denmark has a price of zero where the others have null. */
const zeroInDenmark = (field: NumberField<Single>): NumberField<Single> => ({
  ...field,
  value(totals, area) {
    const value = field.value(totals, area);
    return area.country === 'DK' ? value || 0 : value;
  },
});

/** Handbook 7.1.4 takes the middle of the best bids. The mock has no bids, so it takes that of the two prices. */
const avoidedActivation = ({ direction, up, down }: Record<Single, Total>): number =>
  direction.sum === 0 ? round((up.mean + down.mean) / 2) : NaN;

const singlePrices: SeriesSet<Single> = {
  rowName: 'SinglebalancePriceDTO',
  subject: 'prices',
  zone: 'CET',
  era: singleBalance('EXP08'),
  measures(context) {
    const [sales, spot] = [priceIn(context, 'Z74'), priceIn(context, SPOT)];
    return {
      sales,
      purchase: priceIn(context, 'Z75'),
      ...regulation(context),
      // It is known ahead, so a period has its row before it has an imbalance price.
      spot,
      difference: combined(sales, spot, (a, b) => a - b),
      afrrUp: measureOf(context, series.afrrPrice(context.mba.id, UP)),
      afrrDown: measureOf(context, series.afrrPrice(context.mba.id, DOWN)),
    };
  },
  fields: {
    imblSalesPrice: zeroInDenmark(price('The imbalance sales price', ({ sales }) => sales.mean)),
    imblPurchasePrice: zeroInDenmark(price('The imbalance purchase price', ({ purchase }) => purchase.mean)),
    upRegPrice: zeroInDenmark(price('The up-regulation price', ({ up }) => up.mean)),
    downRegPrice: zeroInDenmark(price('The down-regulation price', ({ down }) => down.mean)),
    mainDirRegPowerPerMBA: zeroInDenmark(DIRECTION),
    imblSpotDifferencePrice: price(
      'The imbalance price less the day-ahead price',
      ({ sales, spot, difference }, { country }) =>
        country === 'DK' && sales.isEmpty ? -spot.mean : difference.mean,
    ),
    upRegPriceFrrA: price('The up-regulation price of automatic reserves', ({ afrrUp }) => afrrUp.mean),
    downRegPriceFrrA: price(
      'The down-regulation price of automatic reserves',
      ({ afrrDown }) => afrrDown.mean,
    ),
    valueOfAvoidedActivation: price(
      'Where no direction dominates, the value of avoided activation',
      avoidedActivation,
    ),
    incentivisingComponent: price(
      'What is added to that value to give the imbalance price',
      (totals) => round(totals.sales.mean) - avoidedActivation(totals),
    ),
  },
};

const twoPrices: SeriesSet<'consumption' | 'sales' | 'purchase' | 'up' | 'down' | 'direction'> = {
  rowName: 'TwobalancePriceDTO',
  subject: 'prices',
  zone: 'CET',
  era: twoBalances('EXP14'),
  measures: (context) => ({
    consumption: priceIn(context, 'B23'),
    sales: priceIn(context, 'B24'),
    purchase: priceIn(context, 'B25'),
    ...regulation(context),
  }),
  fields: {
    consumptionImbalancePrice: price(
      'The consumption imbalance price',
      ({ consumption }) => consumption.mean,
    ),
    productionImbalanceSalesPrice: price('The production imbalance sales price', ({ sales }) => sales.mean),
    productionImbalancePurchasePrice: price(
      'The production imbalance purchase price',
      ({ purchase }) => purchase.mean,
    ),
    upRegPrice: price('The up-regulation price', ({ up }) => up.mean),
    downRegPrice: price('The down-regulation price', ({ down }) => down.mean),
    mainDirRegPowerPerMBA: DIRECTION,
  },
};

export const PRICE_ROUTES: Route[] = [
  seriesRoute(twoPrices, {
    path: '/EXP08/Prices',
    summary: 'Imbalance and regulation prices until November 2021',
    listsViolations: true,
    examplePeriod: lastDayOfTwoBalances,
  }),
  seriesRoute(singlePrices, { path: '/EXP14/Prices', summary: 'Imbalance and regulation prices' }),
  aggregateRoute(singlePrices, { path: '/EXP14/Aggregate', summary: 'Mean imbalance and regulation prices' }),
];
