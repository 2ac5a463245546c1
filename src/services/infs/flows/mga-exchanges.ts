import { exchangeDocument } from '../../../documents/ebix/format.js';
import { exchangeFields } from '../../../documents/series-fields.js';
import { DSO } from '../../../codes/codes.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { slices } from '../../../time/timeline.js';
import { mga } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';
import { meteredColumns, reviewDatahubResolution } from '../metering.js';
import { validityOfExchange } from '../../../market/validity.js';

export const mgaExchanges: SeriesFlow = {
  code: 'MGX',
  formerName: 'MgaExchanges',
  roles: [DSO],
  visibility: 'A DSO or datahub sees the matched exchanges in which it has at least one of the two MGAs.',
  resolutions: RESOLUTIONS,
  attributes: [mga('InMGA', 'The In MGA of the border'), mga('OutMGA', 'The Out MGA of the border')],
  format: exchangeDocument,
  check: reviewDatahubResolution,

  *offers(market) {
    for (const it of market.all('exchanges')) {
      const { inMga, outMga } = it;
      const offer = {
        id: it.id,
        series: series.exchange(it),
        filters: { InMGA: inMga.id, OutMGA: outMga.id },
      };
      const relations = {
        inDso: inMga.dso,
        inHub: inMga.datahub,
        outDso: outMga.dso,
        outHub: outMga.datahub,
      };
      for (const { span, inDso, inHub, outDso, outHub } of slices(validityOfExchange(it), relations)) {
        // Whoever has both MGAs sees the exchange once.
        const inSide = [inDso, inHub];
        const outSide = [outDso, outHub].filter((party) => !inSide.includes(party));
        for (const [own, parties] of [
          [inMga, inSide],
          [outMga, outSide],
        ] as const) {
          yield {
            ...offer,
            span,
            viewers: parties.map((party) => [DSO, party] as const),
            fields: exchangeFields(own, inMga, outMga),
          };
        }
      }
    }
  },

  header: () => ({}),
  columns: meteredColumns,
};
