import type { ReadSeries } from '../../../documents/model.js';
import { scheduleDocument } from '../../../documents/schedule/format.js';
import { bilateralFields, scheduleHeader } from '../../../documents/series-fields.js';
import { BRP, TSO, describeCode } from '../../../codes/codes.js';
import type { BilateralTrade, Mba, Party } from '../../../market/entities.js';
import { A59_ACCEPTED, bilateralProcessAt, usesNewCodes } from '../../../market/milestones.js';
import { brpsOfBilateralTrade } from '../../../market/responsibility.js';
import { validityIn } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { GATES } from '../../../settlement/gates.js';
import { covers, startOf, subtract } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import type { Inbound } from '../checks/inbound.js';
import { reject } from '../checks/rejection.js';
import { energy } from '../checks/samples.js';
import { lookUp, oneOf, partyIn, required } from '../checks/values.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

function checkProcess(message: Inbound): void {
  const { text, offset } = required(message.header, 'ProcessType');
  if (text === 'A59' && message.now < startOf(A59_ACCEPTED))
    reject('process', 'ProcessType A59 is taken from February 2024. Use Z05.', offset);
  if (text === 'Z05' && usesNewCodes(message.now))
    message.addFinding('retired-code', 'ProcessType Z05 was used until October 2025. Use A59.', offset);
}

/** The trade, and -1 if the report has In and Out the other way round. */
function findTrade(
  report: ReadSeries,
  { market }: Inbound,
  mba: Mba,
  brps: Party[],
  span: Span,
): [BilateralTrade, 1 | -1] {
  const agreementId = report.values.CapacityAgreementIdentification?.text || '1';
  for (const trade of market.within('bilateralTrades', mba)) {
    if (trade.agreementId !== agreementId || !covers(validityIn(trade), span)) continue;
    const { inBrp, outBrp } = brpsOfBilateralTrade(market, trade);
    const isBetween = (a: Party, b: Party): boolean =>
      [spansOf(inBrp, a), spansOf(outBrp, b)].every((held) => subtract([span], held).length === 0);
    if (isBetween(brps[0], brps[1])) return [trade, 1];
    if (isBetween(brps[1], brps[0])) return [trade, -1];
  }
  const kind = agreementId === '1' ? 'bilateral trade' : `bilateral trade with the agreement ${agreementId}`;
  const text = `There is no ${kind} between the BRPs ${brps.map(describeCode).join(' and ')} in ${describeCode(mba)} for the whole period.`;
  return reject('party', text, report.offset, 'Register it with BTRI, or add it to the market.');
}

export const bilateralTrade: InboundFlow = {
  code: 'BITI',
  formats: [scheduleDocument],
  recognisedBy: { DocumentType: ['A01'], ProcessType: ['Z05', 'A59'] },
  roles: [BRP, TSO],

  take(report, message) {
    const { market, party, role } = message;
    checkProcess(message);
    oneOf(report, 'BusinessType', ['A08'], 'businessType');
    const mba = lookUp(market, 'mbas', report, 'InArea');
    if (lookUp(market, 'mbas', report, 'OutArea') !== mba)
      reject('area', 'InArea and OutArea must be the same MBA.', report.values.OutArea?.offset);
    const brps = ['InParty', 'OutParty'].map((name) => partyIn(market, report, name));
    if (role === TSO) message.demandTso(mba, report.offset);
    else if (!brps.includes(party))
      reject('sender', 'The sender is neither InParty nor OutParty.', report.values.InParty?.offset);

    for (const period of message.periods(report)) {
      const [trade, factor] = findTrade(report, message, mba, brps, period.span);
      const matched = series.bilateralTrade(trade);
      const reading = { ...energy(report, 'MeasurementUnit', 'Qty'), factor };
      const gate = GATES.bilateralTrade[mba.country];
      // A TSO reports the matched value itself.
      if (role === TSO) message.report(matched, period, reading, GATES.tsoData);
      else
        message.report(
          series.claim(matched, party === brps[factor > 0 ? 0 : 1] ? 'in' : 'out'),
          period,
          reading,
          gate,
        );
      message.confirmables.push({ dataFlow: 'BICO', subject: trade.id, span: period.span, gate });
    }
  },

  example(builder) {
    const { market, party, role, ahead, now } = builder;
    for (const trade of market.all('bilateralTrades')) {
      const [inBrp, outBrp] = Object.values(brpsOfBilateralTrade(market, trade)).map((brps) =>
        holderDuring(brps, ahead),
      );
      const mayReport = role === TSO ? trade.mba.tso === party : inBrp === party || outBrp === party;
      if (!inBrp || !outBrp || !mayReport || !covers(validityIn(trade), ahead)) continue;
      const values = builder.values(
        series.bilateralTrade(trade),
        ahead,
        bilateralFields(trade, inBrp, outBrp),
        'Qty',
      );
      return { header: scheduleHeader('A01', bilateralProcessAt(now)), series: [values] };
    }
    return undefined;
  },
};
