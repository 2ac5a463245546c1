import { productionDocument } from '../../../documents/ebix/format.js';
import { productionFields } from '../../../documents/series-fields.js';
import { brpOfUnit } from '../../../market/responsibility.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import type { SeriesFlow } from '../flow.js';
import {
  METERING_ROLES,
  meteredColumns,
  meteringViewers,
  ownersOfProduction,
  reviewDatahubResolution,
} from '../metering.js';

export const production: SeriesFlow = {
  code: 'RPM',
  formerName: 'Production',
  roles: METERING_ROLES,
  visibility:
    'A retailer sees its own units, and a DSO or datahub those in its MGAs. A BRP sees normal production by the production RBR, and minor production by the consumption RBR.',
  resolutions: RESOLUTIONS,
  attributes: [{ name: 'ProductionUnit', description: 'The production unit', sections: ['productionUnits'] }],
  format: productionDocument,
  check: reviewDatahubResolution,

  *offers(market) {
    for (const unit of market.all('productionUnits')) {
      for (const owners of ownersOfProduction(unit, brpOfUnit(market, unit))) {
        yield {
          id: unit.id,
          series: series.productionUnit(unit),
          span: owners.span,
          viewers: meteringViewers(owners),
          filters: { ProductionUnit: unit.id },
          fields: productionFields(unit),
        };
      }
    }
  },

  header: () => ({}),
  columns: meteredColumns,
};
