import { energyColumn } from '../../../documents/columns.js';
import { plannedResourceDocument } from '../../../documents/planned-resource/format.js';
import { planFields } from '../../../documents/series-fields.js';
import { BRP } from '../../../codes/codes.js';
import { brpsOfObject } from '../../../market/responsibility.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { slices } from '../../../time/timeline.js';
import { mba, regulationObject } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';

export const productionPlan: SeriesFlow = {
  code: 'PRP',
  roles: [BRP],
  visibility: 'A BRP sees the plans of its own regulation objects.',
  resolutions: RESOLUTIONS,
  attributes: [regulationObject, mba],
  format: plannedResourceDocument,

  *offers(market) {
    for (const it of market.all('regulationObjects')) {
      for (const { span, brp, area } of slices(brpsOfObject(it), { brp: it.brp, area: it.mba })) {
        if (!brp || !area) continue;
        const filters = { RegulationObject: it.id, MBA: area.id };
        yield {
          id: it.id,
          series: series.plan(it),
          span,
          viewers: [[BRP, brp]],
          filters,
          fields: planFields(it, area, brp),
        };
      }
    }
  },

  header: () => ({ DocumentType: 'A14', ProcessType: 'A17' }),
  columns: (plan) => [energyColumn('Qty', plan)],
};
