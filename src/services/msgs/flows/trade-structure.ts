import { randomInt } from 'node:crypto';
import { tradeStructureDocument } from '../../../documents/master-data/format.js';
import { BRP, NEMO, PX_PROCESSES, describeCode } from '../../../codes/codes.js';
import type { Mba, Party } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import { brpOfTradingRetailer, isRetailer } from '../../../market/responsibility.js';
import { GATES } from '../../../settlement/gates.js';
import { QUARTERS_PER_HOUR } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import { reject } from '../checks/rejection.js';
import { changeIn, changeValidity, hourFrom, newId } from '../checks/structure.js';
import { lookUp, oneOf, partyIn, required } from '../checks/values.js';
import type { ExampleBuilder } from '../example-builder.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

function brpOf(
  market: Market,
  trader: Party,
  mba: Mba,
  span: Span,
  asRetailer = isRetailer(trader),
): Party | undefined {
  if (asRetailer) return holderDuring(brpOfTradingRetailer(market, trader, mba), span);
  return spansOf(trader.roles, BRP).length > 0 ? trader : undefined;
}

/** Each retailer that has a BRP in an MBA on `day`. */
function tradingRetailers(
  { market }: ExampleBuilder,
  day: Span,
): { retailer: Party; mba: Mba; brp: Party }[] {
  return market.all('rbrs').flatMap(({ retailer, mga }) => {
    const mba = holderDuring(mga.mba, day);
    const brp = mba && brpOf(market, retailer, mba, day, true);
    return mba && brp ? [{ retailer, mba, brp }] : [];
  });
}

export const bilateralTradeStructure: InboundFlow = {
  code: 'BTRI',
  formats: [tradeStructureDocument],
  recognisedBy: { DocumentType: ['Z24'] },
  roles: [BRP],

  take(details, message) {
    const { market } = message;
    const mba = lookUp(market, 'mbas', details, 'Area');
    const traders = ['InParty', 'OutParty'].map((name) => partyIn(market, details, name));
    if (traders[0] === traders[1]) reject('party', 'InParty and OutParty must differ.', details.offset);
    const hasAgreement = details.values.AgreementIdentification !== undefined || traders.every(isRetailer);
    const agreementId = hasAgreement ? required(details, 'AgreementIdentification').text : '1';
    const change = changeIn(details, message);
    message.demandArea(mba, change.start, details.offset);
    // A trade often ends because a retailer's relation to its BRP does.
    const hours = change.ends
      ? [change.start, hourFrom(change.start.from - QUARTERS_PER_HOUR)]
      : [change.start];
    const brps = traders.map((trader) =>
      hours.map((hour) => brpOf(market, trader, mba, hour, agreementId !== '1')).find(Boolean),
    );
    if (brps.includes(undefined)) {
      reject(
        'party',
        'A trade is between two BRPs, or between two retailers with an agreement id above 1 and a BRP in the MBA.',
        details.offset,
      );
    }
    if (!brps.includes(message.party))
      reject('sender', 'The sender is not the BRP of either side.', details.offset);
    message.demandOpen(GATES.bilateralTradeStructure[mba.country], change.start, change.offset);

    const known = market
      .within('bilateralTrades', traders[0])
      .filter(
        (it) =>
          it.mba === mba && it.agreementId === agreementId && [it.inParty, it.outParty].includes(traders[1]),
      );
    const added = {
      id: newId('bilateral', mba.id, agreementId, ...traders.map((it) => it.id).sort()),
      keys: { mba: mba.id, inParty: traders[0].id, outParty: traders[1].id, agreementId },
    };
    changeValidity(message, { section: 'bilateralTrades', known, added }, change);
  },

  example(builder) {
    const day = builder.firstOpenDay(GATES.bilateralTradeStructure);
    const retailers = tradingRetailers(builder, day);
    for (const own of retailers.filter(({ brp }) => brp === builder.party)) {
      const other = retailers.find(({ mba, brp }) => mba === own.mba && brp !== own.brp);
      if (!other) continue;
      const agreementId = String(randomInt(100_000, 1_000_000));
      const trade = {
        Area: own.mba,
        InParty: own.retailer,
        OutParty: other.retailer,
        AgreementIdentification: agreementId,
      };
      return builder.masterData('Z24', day, { TradeIdentification: `trade-${agreementId}`, ...trade });
    }
    return undefined;
  },
};

export const pxTradeStructure: InboundFlow = {
  code: 'PXMI',
  formats: [tradeStructureDocument],
  recognisedBy: { DocumentType: ['Z25'] },
  roles: [NEMO],

  take(details, message) {
    const { market } = message;
    const mba = lookUp(market, 'mbas', details, 'Area');
    const trader = partyIn(market, details, 'InParty');
    const processType = oneOf(details, 'ProcessType', PX_PROCESSES, 'process');
    const change = changeIn(details, message);
    message.demandArea(mba, change.start, details.offset);
    if (!change.ends && !brpOf(market, trader, mba, change.start)) {
      reject(
        'party',
        `${describeCode(trader)} is not a BRP, nor a retailer with a BRP in this MBA.`,
        details.offset,
      );
    }
    message.demandOpen(GATES.pxTradeStructure, change.start, change.offset);
    const known = market
      .within('pxTrades', trader)
      .filter((it) => it.mba === mba && it.processType === processType);
    const added = {
      id: newId('px', mba.id, trader.id, processType),
      keys: { mba: mba.id, party: trader.id, processType },
    };
    changeValidity(message, { section: 'pxTrades', known, added }, change);
  },

  example(builder) {
    const trader = tradingRetailers(builder, builder.ahead).at(0);
    return (
      trader &&
      builder.masterData('Z25', builder.ahead, {
        TradeIdentification: 'trade-1',
        ProcessType: 'A19',
        Area: trader.mba,
        InParty: trader.retailer,
      })
    );
  },
};
