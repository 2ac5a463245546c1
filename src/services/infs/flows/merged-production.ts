import { randomBytes } from 'node:crypto';
import { mergedProductionDocument } from '../../../documents/ebix/format.js';
import { mergedProductionFields } from '../../../documents/series-fields.js';
import { PRODUCTION_TYPES } from '../../../codes/codes.js';
import { assetTypeAt } from '../../../market/milestones.js';
import { brpOfMergedProduction } from '../../../market/responsibility.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { assetType, mga, party } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';
import {
  METERING_ROLES,
  meteredColumns,
  meteringViewers,
  ownersOfProduction,
  reviewDatahubResolution,
} from '../metering.js';

export const mergedProduction: SeriesFlow = {
  code: 'MPR',
  roles: METERING_ROLES,
  visibility:
    'A retailer sees its own, and a DSO or datahub that of its MGAs. A BRP sees it by the production RBR, though minor production followed the consumption RBR before single balance.',
  resolutions: RESOLUTIONS,
  attributes: [
    party('PartyRE', 'The retailer'),
    mga(),
    assetType('AssetType'),
    { name: 'ProductionType', description: 'Normal or minor', choices: PRODUCTION_TYPES },
  ],
  format: mergedProductionDocument,
  check: reviewDatahubResolution,

  *offers(market) {
    for (const it of market.all('mergedProduction')) {
      for (const { state, ...owners } of ownersOfProduction(it, brpOfMergedProduction(market, it))) {
        if (!owners.retailer) continue;
        yield {
          id: it.id,
          series: series.mergedProduction(it),
          span: owners.span,
          viewers: meteringViewers(owners),
          filters: {
            PartyRE: owners.retailer.id,
            MGA: state.mga.id,
            AssetType: state.assetType,
            ProductionType: state.productionType,
          },
          // The type is here so that a change of it starts a new series. `fields` below gives its code of the day.
          fields: {
            ...mergedProductionFields(state, owners.retailer, owners.brp),
            AssetType: state.assetType,
          },
        };
      }
    }
  },

  fields: (offer, query) => ({
    // eSett makes this up for each response, so a client that relies on it must fail here too.
    Identification: randomBytes(16).toString('hex'),
    AssetType: assetTypeAt(String(offer.filters.AssetType), query.now),
  }),
  header: () => ({}),
  columns: meteredColumns,
};
