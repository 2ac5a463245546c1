import { energyColumn } from '../../../documents/columns.js';
import { reserveAllocationDocument } from '../../../documents/reserve-allocation/format.js';
import { allocationFields, reasonFields } from '../../../documents/series-fields.js';
import { BRP, BSP, DOWN, UP } from '../../../codes/codes.js';
import { REASON_CODES, RESERVES, RESERVE_TYPES, SECOND_REASON_CODES } from '../../../market/reserves.js';
import { holdersOfReserves } from '../../../market/responsibility.js';
import { mbasOf } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import type { Series } from '../../../series/series.js';
import { activationAmounts } from '../../../settlement/amounts.js';
import { unpricedActivation } from '../../../settlement/unpriced.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { common } from '../../../time/span.js';
import { mba, regulationObject } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';
import {
  RESERVE_VISIBILITY,
  checkBspGoLive,
  checkReserveCodes,
  reserveAmountColumn,
  reserveTypeOf,
} from '../reserves.js';

export const activatedReserves: SeriesFlow = {
  code: 'ACR',
  roles: [BSP, BRP],
  visibility: RESERVE_VISIBILITY,
  resolutions: RESOLUTIONS,
  attributes: [
    {
      name: 'BusinessType',
      description: 'mFRR, FCR or aFRR. All needs a ReasonCode',
      required: true,
      choices: [...RESERVE_TYPES, 'All'],
    },
    {
      name: 'ReasonCode',
      description: 'The balancing service. A second one gives the sub-service',
      multiple: 'all',
      choices: [...REASON_CODES, ...SECOND_REASON_CODES],
    },
    regulationObject,
    mba,
  ],
  format: reserveAllocationDocument,
  hasUniqueIds: true,

  check(query) {
    checkReserveCodes(query);
    checkBspGoLive(query);
  },

  *offers(market) {
    for (const reserve of market.all('activatedReserves')) {
      const { regulationObject: owner, businessType, reasonCode, secondReasonCode } = reserve;
      const holders = mbasOf(owner).flatMap(({ value: area, ...within }) =>
        holdersOfReserves(owner, common(reserve.validity, within)).map((holder) => ({ ...holder, area })),
      );
      for (const { party, role, span, area } of holders) {
        const filters = {
          BusinessType: businessType,
          ReasonCode: [reasonCode, secondReasonCode],
          RegulationObject: owner.id,
          MBA: area.id,
        };
        for (const direction of [UP, DOWN] as const) {
          const fields = {
            ...allocationFields(party, area, direction, owner),
            BusinessType: businessType,
            Reason: reasonFields(reasonCode, secondReasonCode),
          };
          yield {
            id: `${reserve.id}-${direction}`,
            series: series.activation(reserve, direction),
            span,
            viewers: [[role, party]],
            filters,
            fields,
          };
        }
      }
    }
  },

  header: (query) => ({ DocumentType: 'A38', ProcessType: RESERVES[reserveTypeOf(query)].processType }),
  columns: (activation, query) => [
    energyColumn('Qty', activation),
    reserveAmountColumn(
      query,
      (ledger) => activationAmounts(ledger, activation as Series<'activation'>),
      (ledger) => unpricedActivation(ledger, activation as Series<'activation'>),
    ),
  ],
};
