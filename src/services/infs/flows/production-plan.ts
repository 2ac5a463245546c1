import { energyColumn } from '../../../documents/columns.js';
import { plannedResourceDocument } from '../../../documents/planned-resource/format.js';
import { planFields } from '../../../documents/series-fields.js';
import { BRP } from '../../../codes/codes.js';
import { brpsOfObject } from '../../../market/responsibility.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { mba, regulationObject } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';

export const productionPlan: SeriesFlow = {
  code: 'PRP',
  title: 'Production plan',
  roles: [BRP],
  visibility: 'A BRP sees the plans of its own regulation objects.',
  resolutions: RESOLUTIONS,
  attributes: [regulationObject, mba],
  format: plannedResourceDocument,

  *offers(market) {
    for (const it of market.all('regulationObjects')) {
      const filters = { RegulationObject: it.id, MBA: it.mba.id };
      for (const { value: brp, ...span } of brpsOfObject(it)) {
        yield {
          id: it.id,
          series: series.plan(it),
          span,
          viewers: [[BRP, brp]],
          filters,
          fields: planFields(it, brp),
        };
      }
    }
  },

  header: () => ({ DocumentType: 'A14', ProcessType: 'A17' }),
  columns: (plan) => [energyColumn('Qty', plan)],
};
