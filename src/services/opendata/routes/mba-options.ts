import { COUNTRIES } from '../../../codes/codes.js';
import type { Country } from '../../../codes/codes.js';
import type { Mba } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { publicCodeOf } from '../area-codes.js';
import type { DataSet } from '../index.js';
import { text } from '../route.js';
import type { Route, RowType } from '../route.js';
import { hasReconciliation, profiledParts } from './load-profiles.js';

const COUNTRY_NAMES: Record<Country, string> = { DK: 'Denmark', FI: 'Finland', NO: 'Norway', SE: 'Sweden' };

const AREA: RowType = {
  name: 'MBADTO',
  fields: { code: text('What the parameter mba takes'), name: text('What rows call it') },
};

const OPTIONS: RowType = {
  name: 'MBAOptionsDTO',
  fields: {
    country: text('The name of the country'),
    countryCode: text('Its two letters'),
    mbas: { type: AREA, description: 'Its market balance areas' },
  },
};

function optionsRoute(
  dataSet: DataSet,
  isOffered: (mba: Mba, market: Market) => boolean = () => true,
  isNested = false,
): Route {
  return {
    path: `/${dataSet}/MBAOptions`,
    summary: `The market balance areas that ${dataSet} can be asked for`,
    parameters: [],
    row: OPTIONS,
    isNested,
    answer(_, { sandbox: { market } }) {
      const offered = market.all('mbas').filter((mba) => isOffered(mba, market));
      const options = COUNTRIES.map((countryCode) => ({
        country: COUNTRY_NAMES[countryCode],
        countryCode,
        mbas: offered
          .filter(({ country }) => country === countryCode)
          .map((mba) => ({ code: publicCodeOf(mba), name: mba.name })),
      })).filter(({ mbas }) => mbas.length > 0);
      return [JSON.stringify(isNested ? [options] : options)];
    },
  };
}

export const MBA_OPTION_ROUTES: Route[] = [
  ...(['EXP03', 'EXP04', 'EXP08', 'EXP09', 'EXP13', 'EXP14', 'EXP15', 'EXP16'] as const).map((it) =>
    optionsRoute(it),
  ),
  optionsRoute('EXP17', hasReconciliation),
  optionsRoute('EXP18', (mba, market) => profiledParts(market, mba).length > 0, true),
];
