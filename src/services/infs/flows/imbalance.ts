import { energyAccountReport } from '../../../documents/energy-account/format.js';
import {
  IMBALANCE_TYPES,
  accountFields,
  accountHeader,
  imbalanceColumns,
} from '../../../documents/energy-account/results.js';
import { BRP } from '../../../codes/codes.js';
import type { Balance, Series } from '../../../series/series.js';
import { isFinal } from '../../../settlement/gates.js';
import { imbalanceResults } from '../../../settlement/results.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { currency, currencyOf, mba, party } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';

function flowOfBalance(balance: Balance, names: Pick<SeriesFlow, 'code' | 'formerName'>): SeriesFlow {
  const isSingle = balance === 'single';
  return {
    ...names,
    roles: [BRP],
    visibility: `A BRP sees its own, ${isSingle ? 'from' : 'until'} single balance on 2021-11-01.`,
    resolutions: RESOLUTIONS.filter((it) => isSingle || it !== 'PT15M'),
    attributes: [party('BRP', 'The BRP'), mba, currency],
    format: energyAccountReport,
    hasUniqueIds: true,

    offers: (market) =>
      imbalanceResults(market, balance).map(({ brp, mba: area, ...result }) => ({
        ...result,
        viewers: [[BRP, brp]],
        filters: { BRP: brp.id, MBA: area.id },
        fields: accountFields(IMBALANCE_TYPES[balance], area, brp),
      })),

    fields: (_, query) => ({ Currency: currencyOf(query) }),
    header: ({ now }, shown) => accountHeader(isFinal(shown, now)),
    columns: (series, query) =>
      imbalanceColumns(series as Series<'imbalance'>, currencyOf(query), query.settings),
  };
}

export const consumptionImbalance = flowOfBalance('consumption', {
  code: 'CIM',
  formerName: 'ConsumptionImbalance',
});
export const productionImbalance = flowOfBalance('production', {
  code: 'PIM',
  formerName: 'ProductionImbalance',
});
export const imbalanceFlow = flowOfBalance('single', { code: 'IM' });
