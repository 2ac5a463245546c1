import { basseDocument } from '../../../documents/basse/format.js';
import { energyColumn } from '../../../documents/columns.js';
import { ASSET_TYPES, TSO } from '../../../codes/codes.js';
import { QUARTER_ISP, assetTypeAt } from '../../../market/milestones.js';
import { during } from '../../../market/responsibility.js';
import { series } from '../../../series/series.js';
import { productionIn } from '../../../series/terms.js';
import { union } from '../../../time/span.js';
import { assetType, mga } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';

const DOCUMENT_TYPE = 'PROD_MGA_PUT';

export const productionByTypeFlow: SeriesFlow = {
  code: 'GENERIC',
  roles: [TSO],
  visibility: 'A TSO sees the MGAs in its own MBAs.',
  resolutions: ['PT15M', 'PT1H'],
  attributes: [
    {
      name: 'DocumentType',
      description: 'The report',
      required: true,
      choices: [DOCUMENT_TYPE],
      doubtful: () => ({ PROD_MGA_PUT_HOUR: DOCUMENT_TYPE }),
    },
    { ...mga(), multiple: 'any' },
    { ...assetType('PU_TYPE'), multiple: 'any' },
  ],
  format: basseDocument,
  hasUniqueIds: true,

  check(query, exchange) {
    if (query.resolution !== 'PT1H' || query.span.to <= QUARTER_ISP) return;
    const message =
      'The guide gives PT1H only for the time before the 15-minute go-live on 2023-05-22. Use PT15M.';
    exchange.addFinding('hourly-after-go-live', message, query.offsetOf('TimeResolution'));
  },

  *offers(market) {
    for (const area of market.all('mgas')) {
      for (const type of ASSET_TYPES) {
        const spans = productionIn(market, area).flatMap((it) => (it.assetType === type ? [it.span] : []));
        for (const { value: mba, ...span } of union(spans).flatMap((producing) =>
          during(area.mba, producing),
        )) {
          const filters = { MGA: area.id, PU_TYPE: type };
          yield {
            id: `${area.id}-${type}`,
            series: series.productionByType(area, type),
            span,
            viewers: [[TSO, mba.tso]],
            filters,
            fields: {},
          };
        }
      }
    }
  },

  fields: ({ series: { id }, filters }, { market, now }) => ({
    BusinessDimensions: [{ MGA: market.get('mgas', id), PU_TYPE: assetTypeAt(String(filters.PU_TYPE), now) }],
  }),
  header: () => ({ DocumentType: DOCUMENT_TYPE }),
  columns: (production) => [energyColumn('Value', production)],
};
