import { energyColumn } from '../../../documents/columns.js';
import { reserveAllocationDocument } from '../../../documents/reserve-allocation/format.js';
import { allocationFields, reasonFields } from '../../../documents/series-fields.js';
import { BRP, BSP } from '../../../codes/codes.js';
import { REASON_CODES, RESERVES, RESERVE_TYPES, capacityDirections } from '../../../market/reserves.js';
import { holdersOfReserves } from '../../../market/responsibility.js';
import { validityIn } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { capacityAmounts } from '../../../settlement/amounts.js';
import { unpricedCapacity } from '../../../settlement/unpriced.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { mba } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';
import {
  RESERVE_VISIBILITY,
  checkBspGoLive,
  checkReserveCodes,
  reserveAmountColumn,
  reserveTypeOf,
} from '../reserves.js';

export const capacityReserves: SeriesFlow = {
  code: 'CRE',
  roles: [BSP, BRP],
  visibility: RESERVE_VISIBILITY,
  resolutions: RESOLUTIONS.filter((it) => it !== 'PT15M'),
  attributes: [
    { name: 'BusinessType', description: 'mFRR, FCR or aFRR', required: true, choices: RESERVE_TYPES },
    { name: 'ReasonCode', description: 'The balancing service', choices: REASON_CODES },
    mba,
  ],
  format: reserveAllocationDocument,
  hasUniqueIds: true,

  check(query) {
    checkReserveCodes(query);
    checkBspGoLive(query);
  },

  *offers(market) {
    for (const reserve of market.all('capacityReserves')) {
      const filters = {
        BusinessType: reserve.businessType,
        ReasonCode: reserve.reasonCode,
        MBA: reserve.mba.id,
      };
      for (const { party, role, span } of holdersOfReserves(reserve, validityIn(reserve))) {
        for (const direction of capacityDirections(reserve.reasonCode)) {
          const fields = {
            ...allocationFields(party, reserve.mba, direction),
            BusinessType: reserve.businessType,
            Reason: reasonFields(reserve.reasonCode),
          };
          yield {
            id: `${reserve.id}-${direction}`,
            series: series.capacity(reserve, direction),
            span,
            viewers: [[role, party]],
            filters,
            fields,
          };
        }
      }
    }
  },

  header: (query) => ({ DocumentType: 'A81', ProcessType: RESERVES[reserveTypeOf(query)].processType }),
  columns: (capacity, query) => [
    { ...energyColumn('Qty', capacity), combine: 'mean' },
    reserveAmountColumn(
      query,
      (ledger) => capacityAmounts(ledger, capacity),
      (ledger) => unpricedCapacity(ledger, capacity),
    ),
  ],
};
