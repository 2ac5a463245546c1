import { scheduleDocument } from '../../../documents/schedule/format.js';
import { pxTradeFields, scheduleHeader } from '../../../documents/series-fields.js';
import { BRP, NEMO, PX_PROCESSES, TSO, describeCode } from '../../../codes/codes.js';
import { brpOfPxTrade } from '../../../market/responsibility.js';
import { validityIn } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { GATES } from '../../../settlement/gates.js';
import { covers } from '../../../time/span.js';
import { reject } from '../checks/rejection.js';
import { energy } from '../checks/samples.js';
import { lookUp, oneOf, partyIn } from '../checks/values.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

export const pxTrade: InboundFlow = {
  code: 'PXTI',
  formats: [scheduleDocument],
  recognisedBy: { DocumentType: ['A01'], ProcessType: PX_PROCESSES },
  roles: [NEMO, TSO],

  take(report, message) {
    const { market, header } = message;
    const process = oneOf(header, 'ProcessType', PX_PROCESSES, 'process');
    oneOf(report, 'BusinessType', [process === 'Z15' ? 'A06' : 'A08'], 'businessType');
    const mba = lookUp(market, 'mbas', report, 'InArea');
    if (message.role === TSO) message.demandTso(mba, report.offset);
    // A retailer's trade names it in the series. A BRP's own has it as the document's subject.
    const trader = report.values.InParty
      ? partyIn(market, report, 'InParty')
      : partyIn(market, header, 'SubjectParty');

    for (const period of message.periods(report)) {
      const trade = market
        .within('pxTrades', trader)
        .find((it) => it.mba === mba && it.processType === process && covers(validityIn(it), period.span));
      if (!trade) {
        const text = `${describeCode(trader)} has no PX market trade of process ${process} in ${describeCode(mba)} for the whole period.`;
        reject('party', text, report.offset, 'Register it with PXMI, or add it to the market.');
      }
      message.report(series.pxTrade(trade), period, energy(report, 'MeasurementUnit', 'Qty'), GATES.pxData);
    }
  },

  example(builder) {
    const { market, party, role, ahead } = builder;
    const trade = market
      .all('pxTrades')
      .find((it) => covers(validityIn(it), ahead) && (role === NEMO || it.mba.tso === party));
    if (!trade) return undefined;
    const subject = { SubjectParty: holderDuring(brpOfPxTrade(market, trade), ahead), SubjectRole: BRP };
    return {
      header: { ...scheduleHeader('A01', trade.processType), ...subject },
      series: [builder.values(series.pxTrade(trade), ahead, pxTradeFields(trade), 'Qty')],
    };
  },
};
