import { energyColumn } from '../../../documents/columns.js';
import { reserveAllocationDocument } from '../../../documents/reserve-allocation/format.js';
import { allocationFields } from '../../../documents/series-fields.js';
import { BRP, DOWN, UP } from '../../../codes/codes.js';
import { brpsOfObject } from '../../../market/responsibility.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { slices } from '../../../time/timeline.js';
import { mba, regulationObject } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';

/** Against its schema, this document has no ProcessType, BusinessType or Reason. */
export const imbalanceAdjustment: SeriesFlow = {
  code: 'IBA',
  formerName: 'ImbalanceAdjustment',
  roles: [BRP],
  visibility: 'A BRP sees the adjustments of its own regulation objects.',
  resolutions: RESOLUTIONS,
  attributes: [regulationObject, mba],
  format: reserveAllocationDocument,

  *offers(market) {
    for (const it of market.all('regulationObjects')) {
      for (const { span, brp, area } of slices(brpsOfObject(it), { brp: it.brp, area: it.mba })) {
        if (!brp || !area) continue;
        const filters = { RegulationObject: it.id, MBA: area.id };
        for (const direction of [UP, DOWN] as const) {
          const fields = allocationFields(brp, area, direction, it);
          yield {
            id: `${it.id}-${direction}`,
            series: series.adjustment(it, direction),
            span,
            viewers: [[BRP, brp]],
            filters,
            fields,
          };
        }
      }
    }
  },

  header: () => ({ DocumentType: 'A38' }),
  columns: (adjustment) => [energyColumn('Qty', adjustment)],
};
