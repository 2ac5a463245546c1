import { ALWAYS, common, since, until } from '../time/span.js';
import type { Span, Spans } from '../time/span.js';
import { always, follow, slices } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import { BRP, BSP, MINOR, NORMAL, PUMPED_STORAGE, RETAILER } from '../codes/codes.js';
import type { Role } from '../codes/codes.js';
import type {
  BilateralTrade,
  Consumption,
  Mba,
  Mga,
  Party,
  Production,
  PxTrade,
  RegulationObject,
} from './entities.js';
import type { Market } from './market.js';
import { BSP_GO_LIVE, SINGLE_BALANCE } from './milestones.js';
import { mbasOf } from './validity.js';

// Which BRP answers for each kind of series. Visibility and settlement both follow from this.

export const hasRole = (party: Party, role: Role): boolean => party.roles.some(({ value }) => value === role);

/** A party with both roles holds its series as a retailer. */
export const isRetailer = (party: Party): boolean => hasRole(party, RETAILER) || !hasRole(party, BRP);

export function during<T>(timeline: Timeline<T>, spans: Spans): Timeline<T> {
  return timeline.flatMap((step) => common(step, spans).map((span) => ({ ...span, value: step.value })));
}

/** The BRPs of a retailer's consumption or production in an MGA. */
export function rbrOf(
  market: Market,
  retailer: Party,
  mga: Mga,
  type: 'consumption' | 'production',
): Timeline<Party> {
  const relations = market.within('rbrs', mga).filter((it) => it.retailer === retailer);
  return relations.flatMap((it) => during(it[type], it.validity));
}

export function brpOfConsumption(market: Market, { party, mga, businessType }: Consumption): Timeline<Party> {
  if (!isRetailer(party)) return always(party);
  return rbrOf(market, party, mga, businessType === PUMPED_STORAGE ? 'production' : 'consumption');
}

/** Which of its retailer's two RBRs a production unit follows. */
export const rbrTypeOfUnit = (productionType: string): 'consumption' | 'production' =>
  productionType === MINOR ? 'consumption' : 'production';

function brpOfProduction(
  market: Market,
  { retailer, mga }: Production,
  types: Timeline<string>,
): Timeline<Party> {
  return follow(retailer, (owner) =>
    follow(mga, (area) => follow(types, (type) => rbrOf(market, owner, area, rbrTypeOfUnit(type)))),
  );
}

export const brpOfUnit = (market: Market, unit: Production): Timeline<Party> =>
  brpOfProduction(market, unit, unit.productionType);

/** Since single balance, minor merged production follows the production RBR too. */
export function brpOfMergedProduction(market: Market, production: Production): Timeline<Party> {
  const byProduction = brpOfProduction(market, production, always(NORMAL));
  return [
    ...during(brpOfUnit(market, production), until(SINGLE_BALANCE)),
    ...during(byProduction, since(SINGLE_BALANCE)),
  ];
}

export function brpOfMgaImbalance(market: Market, mga: Mga): Timeline<Party> {
  return follow(mga.imbalanceRetailer, (retailer) => rbrOf(market, retailer, mga, 'consumption'));
}

/** A retailer's trades follow its consumption RBR in the MBA. Of several, the first in the market counts. */
export function brpOfTradingRetailer(market: Market, retailer: Party, mba: Mba): Timeline<Party> {
  return market.memo(`BRP of ${retailer.id} in ${mba.id}`, () => {
    const candidates = market
      .within('rbrs', retailer)
      .filter((it) => it.retailer === retailer && it.mga.mba.some(({ value }) => value === mba))
      .flatMap((it) =>
        follow(it.mga.mba, (area) => (area === mba ? during(it.consumption, it.validity) : [])),
      );
    return slices(ALWAYS, { brp: candidates }).flatMap(({ span, brp }) =>
      brp ? [{ ...span, value: brp }] : [],
    );
  });
}

export function brpOfPxTrade(
  market: Market,
  { party, mba }: Pick<PxTrade, 'party' | 'mba'>,
): Timeline<Party> {
  return isRetailer(party) ? brpOfTradingRetailer(market, party, mba) : always(party);
}

export const isBetweenRetailers = (trade: BilateralTrade): boolean => trade.agreementId !== '1';

export function brpsOfBilateralTrade(
  market: Market,
  trade: BilateralTrade,
): Record<'inBrp' | 'outBrp', Timeline<Party>> {
  const brpOf = (party: Party): Timeline<Party> =>
    during(
      isBetweenRetailers(trade) ? brpOfTradingRetailer(market, party, trade.mba) : always(party),
      trade.validity,
    );
  return market.memo(trade, () => ({ inBrp: brpOf(trade.inParty), outBrp: brpOf(trade.outParty) }));
}

export const brpsOfObject = (owner: RegulationObject): Timeline<Party> => during(owner.brp, mbasOf(owner));

/** Reserves belonged to the BRP until the BSP go-live. */
export function holdersOfReserves(
  owners: Record<'brp' | 'bsp', Timeline<Party>>,
  spans: Spans,
): { party: Party; role: Role; span: Span }[] {
  const eras = [
    [BRP, owners.brp, until(BSP_GO_LIVE)],
    [BSP, owners.bsp, since(BSP_GO_LIVE)],
  ] as const;
  return eras.flatMap(([role, timeline, era]) =>
    during(timeline, common(spans, era)).map(({ value, ...part }) => ({ party: value, role, span: part })),
  );
}
