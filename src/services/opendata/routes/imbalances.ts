import type { Balance } from '../../../series/series.js';
import { perIsp } from '../../../settlement/imbalance.js';
import { imbalanceResults } from '../../../settlement/results.js';
import type { Measure } from '../measures.js';
import type { Route } from '../route.js';
import { aggregateRoute, seriesRoute } from '../series-route.js';
import type { AreaContext, SeriesSet } from '../series-route.js';
import { energy, lastDayOfTwoBalances, singleBalance, twoBalances } from './fields.js';

/** eSett purchases the BRPs' surpluses and sells to cover their deficits. Each BRP is netted by itself. */
function deviations(
  { market, mba, sum }: AreaContext,
  balance: Balance,
): [surplus: Measure, deficit: Measure] {
  const results = market
    .memo(`${balance} imbalances`, () => imbalanceResults(market, balance))
    .filter((it) => it.mba === mba);
  const side = (sign: number): Measure =>
    sum(results, (values, ledger) => perIsp(ledger, values).map((value) => Math.max(0, sign * value)));
  return [side(1), side(-1)];
}

const single: SeriesSet<'purchase' | 'sales'> = {
  rowName: 'ImbalanceVolumeDTO',
  subject: 'imbalances',
  zone: 'CET',
  era: singleBalance('EXP09'),
  measures(context) {
    const [purchase, sales] = deviations(context, 'single');
    return { purchase, sales };
  },
  fields: {
    imbalance: energy('Purchase less sales', ({ purchase, sales }) => purchase.sum - sales.sum),
    imbalancePurchase: energy("The sum of the parties' surpluses", ({ purchase }) => purchase.sum),
    imbalanceSales: energy("The sum of the parties' deficits", ({ sales }) => sales.sum),
  },
};

const twoBalanceVolumes: SeriesSet<`${'cons' | 'prod'}${'Purchase' | 'Sales'}`> = {
  rowName: 'ImbalanceVolumeTwobalanceDTO',
  subject: 'imbalances',
  zone: 'CET',
  era: twoBalances('EXP13'),
  measures(context) {
    const [consPurchase, consSales] = deviations(context, 'consumption');
    const [prodPurchase, prodSales] = deviations(context, 'production');
    return { consPurchase, consSales, prodPurchase, prodSales };
  },
  fields: {
    consImbalance: energy(
      'Purchases less sales in the consumption balance',
      (it) => it.consPurchase.sum - it.consSales.sum,
    ),
    consumptionImbalancePurchases: energy(
      'Surpluses in the consumption balance',
      (it) => it.consPurchase.sum,
    ),
    consumptionImbalanceSales: energy('Deficits in the consumption balance', (it) => it.consSales.sum),
    prodImbalance: energy(
      'Purchases less sales in the production balance',
      (it) => it.prodPurchase.sum - it.prodSales.sum,
    ),
    productionImbalancePurchases: energy('Surpluses in the production balance', (it) => it.prodPurchase.sum),
    productionImbalanceSales: energy('Deficits in the production balance', (it) => it.prodSales.sum),
  },
};

export const IMBALANCE_ROUTES: Route[] = [
  seriesRoute(twoBalanceVolumes, {
    path: '/EXP09/ImbalancePowerVolume',
    summary: 'Imbalance volumes until November 2021',
    listsViolations: true,
    examplePeriod: lastDayOfTwoBalances,
  }),
  seriesRoute(single, { path: '/EXP13/ImbalancePowerVolume', summary: 'Imbalance volumes' }),
  aggregateRoute(single, { path: '/EXP13/Aggregate', summary: 'Summed imbalance volumes' }),
];
