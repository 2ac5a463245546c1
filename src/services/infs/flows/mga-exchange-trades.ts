import { energyColumn } from '../../../documents/columns.js';
import { scheduleDocument } from '../../../documents/schedule/format.js';
import { scheduleFields, scheduleHeader } from '../../../documents/series-fields.js';
import { BRP, RETAILER } from '../../../codes/codes.js';
import { rbrOf } from '../../../market/responsibility.js';
import { validityOfExchange } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { common } from '../../../time/span.js';
import { slices } from '../../../time/timeline.js';
import { mga, party } from '../attributes.js';
import type { SeriesFlow } from '../flow.js';

export const mgaExchangeTrades: SeriesFlow = {
  code: 'MGT',
  roles: [BRP, RETAILER],
  visibility: 'The In and the Out retailer see a trade, and so do their BRPs by the consumption RBR.',
  resolutions: RESOLUTIONS,
  attributes: [
    party('InRE', 'The In retailer'),
    party('OutRE', 'The Out retailer'),
    mga('InMGA', 'The In MGA'),
    mga('OutMGA', 'The Out MGA'),
  ],
  format: scheduleDocument,

  *offers(market) {
    for (const { id, validity, exchange, inRetailer, outRetailer } of market.all('exchangeTrades')) {
      const { inMga, outMga } = exchange;
      const brps = {
        inBrp: rbrOf(market, inRetailer, inMga, 'consumption'),
        outBrp: rbrOf(market, outRetailer, outMga, 'consumption'),
      };
      for (const { span, inBrp, outBrp } of slices(common(validity, validityOfExchange(exchange)), brps)) {
        yield {
          id,
          series: series.exchange(exchange),
          span,
          viewers: [
            [BRP, inBrp],
            [BRP, outBrp],
            [RETAILER, inRetailer],
            [RETAILER, outRetailer],
          ],
          filters: { InRE: inRetailer.id, OutRE: outRetailer.id, InMGA: inMga.id, OutMGA: outMga.id },
          fields: scheduleFields('A03', {
            InArea: inMga,
            OutArea: outMga,
            InParty: inRetailer,
            OutParty: outRetailer,
          }),
        };
      }
    }
  },

  // Its chapter keeps Z05, where that of bilateral trades moves on to A59.
  header: () => scheduleHeader('A01', 'Z05'),
  columns: (trade) => [energyColumn('Qty', trade)],
};
