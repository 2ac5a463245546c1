import { energyColumn } from '../../../documents/columns.js';
import type { Fields } from '../../../documents/model.js';
import { scheduleDocument } from '../../../documents/schedule/format.js';
import { pxTradeFields, scheduleHeader } from '../../../documents/series-fields.js';
import { BRP, NEMO, RETAILER } from '../../../codes/codes.js';
import { brpOfPxTrade, isRetailer } from '../../../market/responsibility.js';
import { validityIn } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { RESOLUTIONS } from '../../../time/resolution.js';
import { slices } from '../../../time/timeline.js';
import { mba, party, pxProcess } from '../attributes.js';
import type { Offer, SeriesFlow } from '../flow.js';
import type { Query } from '../query.js';

/** The subject is a BRP or a retailer. A NEMO is neither, so without a filter it gets the trader of its first series. */
function subjectOf(
  { market, values: { PartyRE, PartyBRP }, party: sender, role }: Query,
  first: Offer,
): Fields {
  const filtered = PartyRE ?? PartyBRP;
  if (filtered)
    return { SubjectParty: market.get('parties', filtered[0]), SubjectRole: PartyRE ? RETAILER : BRP };
  if (role !== NEMO) return { SubjectParty: sender, SubjectRole: role };
  return {
    SubjectParty: market.get('pxTrades', first.series.id)?.party,
    SubjectRole: first.filters.PartyRE ? RETAILER : BRP,
  };
}

export const pxTrades: SeriesFlow = {
  code: 'PXT',
  roles: [BRP, NEMO, RETAILER],
  visibility:
    'A retailer sees its own trades, and the NEMO all. A BRP sees its own, and those of its retailers by the consumption RBR.',
  resolutions: RESOLUTIONS,
  attributes: [pxProcess, party('PartyBRP', 'The BRP'), party('PartyRE', 'The retailer'), mba],
  format: scheduleDocument,

  *offers(market) {
    for (const trade of market.all('pxTrades')) {
      const retailer = isRetailer(trade.party) ? trade.party : undefined;
      for (const { span, brp } of slices(validityIn(trade), {
        brp: brpOfPxTrade(market, trade),
      })) {
        yield {
          id: trade.id,
          series: series.pxTrade(trade),
          span,
          viewers: [
            [BRP, brp],
            [RETAILER, retailer],
            [NEMO, 'all'],
          ],
          filters: {
            ProcessType: trade.processType,
            PartyBRP: brp?.id,
            PartyRE: retailer?.id,
            MBA: trade.mba.id,
          },
          fields: pxTradeFields(trade),
        };
      }
    }
  },

  header: (query, _, first) => ({
    ...scheduleHeader('A01', String(first.filters.ProcessType)),
    ...subjectOf(query, first),
  }),

  columns: (trade) => [energyColumn('Qty', trade)],
};
