import { energyColumn } from '../../../documents/columns.js';
import { scheduleDocument } from '../../../documents/schedule/format.js';
import { bilateralFields, scheduleHeader } from '../../../documents/series-fields.js';
import { BRP, RETAILER } from '../../../codes/codes.js';
import { bilateralProcessAt } from '../../../market/milestones.js';
import { brpsOfBilateralTrade, isBetweenRetailers } from '../../../market/responsibility.js';
import { validityIn } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { slices } from '../../../time/timeline.js';
import { mba, party } from '../attributes.js';
import type { SeriesFlow, Viewer } from '../flow.js';

export const bilateralTrades: SeriesFlow = {
  code: 'BIT',
  roles: [BRP, RETAILER],
  visibility:
    'A retailer sees its own matched trades. A BRP sees its own, and those of its retailers by the consumption RBR.',
  resolutions: RESOLUTIONS,
  attributes: [
    party('InBRP', 'The In BRP'),
    party('OutBRP', 'The Out BRP'),
    { name: 'AgreementID', description: '1 for trades between BRPs, or the id of a trade between retailers' },
    mba,
  ],
  format: scheduleDocument,

  *offers(market) {
    for (const trade of market.all('bilateralTrades')) {
      const retailers: Viewer[] = isBetweenRetailers(trade)
        ? [
            [RETAILER, trade.inParty],
            [RETAILER, trade.outParty],
          ]
        : [];
      for (const { span, inBrp, outBrp } of slices(validityIn(trade), brpsOfBilateralTrade(market, trade))) {
        yield {
          id: trade.id,
          series: series.bilateralTrade(trade),
          span,
          viewers: [[BRP, inBrp], [BRP, outBrp], ...retailers],
          filters: {
            InBRP: inBrp?.id,
            OutBRP: outBrp?.id,
            AgreementID: trade.agreementId,
            MBA: trade.mba.id,
          },
          fields: bilateralFields(trade, inBrp, outBrp),
        };
      }
    }
  },

  header: ({ now }) => scheduleHeader('A01', bilateralProcessAt(now)),
  columns: (trade) => [energyColumn('Qty', trade)],
};
