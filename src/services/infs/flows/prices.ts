import { MONEY_DECIMALS } from '../../../documents/points.js';
import { publicationDocument } from '../../../documents/publication/format.js';
import { priceFields } from '../../../documents/series-fields.js';
import { BRP, BSP, DSO, METERED_DATA_AGGREGATOR, NEMO, TSO } from '../../../codes/codes.js';
import { withNames } from '../../../codes/naming.js';
import { QUARTER_ISP } from '../../../market/milestones.js';
import { DIRECTION_CODES, spanOfPrice } from '../../../series/price-types.js';
import { AUCTIONS, MAIN_DIRECTION, PRICE_TYPES, SPOT, series } from '../../../series/series.js';
import type { Series } from '../../../series/series.js';
import { ALWAYS, common, until } from '../../../time/span.js';
import { currency, currencyOf, mba } from '../attributes.js';
import { badRequest } from '../faults.js';
import type { SeriesFlow } from '../flow.js';

const roles = [BRP, BSP, DSO, NEMO, TSO] as const;
const AUCTION = 'A69';
/** The spot price leads, as it is the one that examples ask for. */
const TYPES = [SPOT, ...PRICE_TYPES.filter((type) => type !== SPOT)] as const;

export const prices: SeriesFlow = {
  code: 'REP',
  formerName: 'Prices',
  roles,
  visibility: 'Every role but the retailer sees all prices. B22 is left out of hourly data from 2023-05-22.',
  resolutions: ['PT15M', 'PT1H'],
  attributes: [
    mba,
    {
      name: 'BusinessType',
      description: 'The kind of price. B23 to B25 end at single balance, where Z74 and Z75 begin',
      required: true,
      multiple: 'any',
      choices: PRICE_TYPES,
    },
    {
      name: 'ContractType',
      description: 'The intraday auction. Mandatory with A69, and used with no other',
      choices: AUCTIONS,
    },
    currency,
  ],
  format: publicationDocument,
  hasUniqueIds: true,

  check(query, exchange) {
    const { BusinessType = [], ContractType } = query.values;
    if (BusinessType.includes(AUCTION) && !ContractType) {
      throw badRequest(
        'The attribute ContractType is mandatory with BusinessType A69.',
        `Add it, with ${withNames('auction', AUCTIONS)}.`,
        query.offsetOf('BusinessType'),
      );
    }
    if (ContractType && !BusinessType.includes(AUCTION)) {
      exchange.addFinding(
        'unused-attribute',
        'ContractType is used only with BusinessType A69, so it was ignored.',
        query.offsetOf('ContractType'),
      );
    }
  },

  *offers(market) {
    const viewers = roles.map((role) => [role, 'all'] as const);
    for (const area of market.all('mbas')) {
      for (const type of TYPES) {
        for (const auction of type === AUCTION ? AUCTIONS : [undefined]) {
          for (const span of common(spanOfPrice(area, type), area.validity)) {
            yield {
              id: [area.id.slice(0, 24), type, auction].filter(Boolean).join('-'),
              series: series.price(area.id, type, 'EUR', auction),
              span,
              viewers,
              filters: { MBA: area.id, BusinessType: type, ...(auction && { ContractType: auction }) },
              fields: priceFields(area, type, auction),
            };
          }
        }
      }
    }
  },

  // A direction cannot be averaged.
  window: ({ filters }, { resolution }) =>
    filters.BusinessType === MAIN_DIRECTION && resolution === 'PT1H' ? until(QUARTER_ISP) : ALWAYS,
  fields: (_, query) => ({ Currency: currencyOf(query) }),

  header({ role, values: { BusinessType = [] } }) {
    const areAll = (...types: string[]): boolean => BusinessType.every((type) => types.includes(type));
    const ProcessType = areAll('A06') ? 'Z15' : areAll(SPOT, AUCTION, 'A06') ? 'A01' : 'A30';
    return { DocumentType: 'A44', ProcessType, ReceiverRole: role === DSO ? METERED_DATA_AGGREGATOR : role };
  },

  columns(offered, query) {
    const { id, type, auction } = offered as Series<'price'>;
    const price = series.price(id, type, currencyOf(query), auction);
    const element =
      type === MAIN_DIRECTION
        ? { element: 'Direction', codeOf: (way: number) => DIRECTION_CODES.get(Math.sign(way)) }
        : { element: 'Price' };
    return [
      { decimals: MONEY_DECIMALS, combine: 'mean', read: (ledger) => ledger.values(price), ...element },
    ];
  },
};
