import { negated } from '../../../documents/columns.js';
import { consumptionDocument } from '../../../documents/ebix/format.js';
import { consumptionFields } from '../../../documents/series-fields.js';
import { CONSUMPTION_TYPES, SETTLEMENT_METHODS } from '../../../codes/codes.js';
import { brpOfConsumption, isRetailer } from '../../../market/responsibility.js';
import { validityIn } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { slices } from '../../../time/timeline.js';
import { mga, party } from '../attributes.js';
import { badRequest } from '../faults.js';
import type { SeriesFlow } from '../flow.js';
import { METERING_ROLES, meteredColumns, meteringViewers, reviewDatahubResolution } from '../metering.js';

export const consumption: SeriesFlow = {
  code: 'REC',
  roles: METERING_ROLES,
  visibility:
    'A retailer sees its own, and a DSO or datahub that of its MGAs. A BRP sees its own and that of its retailers by the consumption RBR, or for pumped storage by the production RBR.',
  resolutions: RESOLUTIONS,
  attributes: [
    party('PartyBRP', 'The BRP'),
    party('PartyRE', 'The retailer'),
    mga(),
    {
      name: 'SettlementMethodType',
      description: 'Profiled, metered or flex settled',
      choices: SETTLEMENT_METHODS,
    },
    { name: 'BusinessType', description: 'The kind of consumption', choices: CONSUMPTION_TYPES },
    { name: 'AssetType', description: 'Energy storage. Only with BusinessType A04', choices: ['B25'] },
  ],
  format: consumptionDocument,

  check(query, exchange) {
    const { AssetType, BusinessType = ['A04'] } = query.values;
    if (AssetType && BusinessType[0] !== 'A04') {
      throw badRequest(
        'AssetType B25 is used only with BusinessType A04.',
        'Remove one of the two.',
        query.offsetOf('AssetType'),
      );
    }
    reviewDatahubResolution(query, exchange);
  },

  *offers(market) {
    for (const it of market.all('consumption')) {
      const retailer = isRetailer(it.party) ? it.party : undefined;
      for (const owners of slices(validityIn(it), {
        brp: brpOfConsumption(market, it),
        dso: it.mga.dso,
        datahub: it.mga.datahub,
      })) {
        yield {
          id: it.id,
          series: series.consumption(it),
          span: owners.span,
          viewers: meteringViewers({ ...owners, retailer }),
          filters: {
            PartyBRP: owners.brp?.id,
            PartyRE: retailer?.id,
            MGA: it.mga.id,
            SettlementMethodType: it.settlementMethod,
            BusinessType: it.businessType,
            AssetType: it.assetType,
          },
          fields: consumptionFields(it, retailer, owners.brp),
        };
      }
    }
  },

  header: () => ({}),

  columns(each, query) {
    const [quantity, ...quality] = meteredColumns(each, query);
    return [query.settings.consumptionSign === 'negative' ? quantity : negated(quantity), ...quality];
  },
};
