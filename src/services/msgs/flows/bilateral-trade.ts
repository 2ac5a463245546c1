import type { ReadSeries } from '../../../documents/model.js';
import { scheduleDocument } from '../../../documents/schedule/format.js';
import { bilateralFields, scheduleHeader } from '../../../documents/series-fields.js';
import { BRP, RETAILER, TSO, describeCode } from '../../../codes/codes.js';
import type { BilateralTrade, Mba, Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { A59_ACCEPTED, bilateralProcessAt, usesNewCodes } from '../../../market/milestones.js';
import { brpsOfBilateralTrade, hasRole } from '../../../market/responsibility.js';
import { validityIn } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { GATES } from '../../../settlement/gates.js';
import { listOf } from '../../../text/suggest.js';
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
  return reject('party', text, ...adviseOnTrade(report, market, mba, brps, span));
}

type Advice = [offset: number | undefined, advice?: string];

function adviseOnParties(report: ReadSeries, parties: Party[]): Advice | undefined {
  const stranger = parties.findIndex((party) => !hasRole(party, BRP));
  if (stranger < 0) return undefined;
  const name = ['InParty', 'OutParty'][stranger];
  const what = hasRole(parties[stranger], RETAILER) ? 'a retailer' : 'no BRP';
  return [
    report.values[name]?.offset,
    `${name} is ${parties[stranger].id}, which is ${what}. Name the BRPs, also in a trade between retailers. Its CapacityAgreementIdentification tells which trade it is.`,
  ];
}

/** Where the report differs from a trade that does exist, and what to write there. */
function adviseOnTrade(report: ReadSeries, market: Market, mba: Mba, parties: Party[], span: Span): Advice {
  const offsetOf = (name: string): number => (report.values[name] ?? report).offset;
  const wrongParty = adviseOnParties(report, parties);
  if (wrongParty) return wrongParty;
  const theirs = market.all('bilateralTrades').filter((trade) => {
    const holders = Object.values(brpsOfBilateralTrade(market, trade)).map((brps) =>
      holderDuring(brps, span),
    );
    return (
      covers(validityIn(trade), span) &&
      [holders, holders.toReversed()].some(([a, b]) => a === parties[0] && b === parties[1])
    );
  });
  const register = 'Register it with BTRI, or add it to the market.';
  const agreements = theirs.filter((trade) => trade.mba === mba).map(({ agreementId }) => agreementId);
  if (agreements.length > 0)
    return [
      offsetOf('CapacityAgreementIdentification'),
      `${register} They have a trade there with the CapacityAgreementIdentification ${listOf(agreements)}.`,
    ];
  const areas = [...new Set(theirs.map((trade) => describeCode(trade.mba)))];
  if (areas.length > 0) return [offsetOf('InArea'), `${register} They trade in ${listOf(areas, 'and')}.`];
  return [report.offset, register];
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
      reject(
        'sender',
        'The sender is neither InParty nor OutParty.',
        ...(adviseOnParties(report, brps) ?? ([report.values.InParty?.offset] as Advice)),
      );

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
      message.confirm({ dataFlow: 'BICO', subject: trade.id, span: period.span, gate });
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
