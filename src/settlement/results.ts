import type { Mba, Mga, Party } from '../market/entities.js';
import type { Market } from '../market/market.js';
import { SINGLE_BALANCE } from '../market/milestones.js';
import { brpOfMgaImbalance } from '../market/responsibility.js';
import { series } from '../series/series.js';
import type { Balance, Series } from '../series/series.js';
import { portfoliosOf } from '../series/terms.js';
import { clip, since, union, until } from '../time/span.js';
import type { Span } from '../time/span.js';
import { slices } from '../time/timeline.js';

export interface ImbalanceResult {
  id: string;
  series: Series<'imbalance'>;
  span: Span;
  brp: Party;
  mba: Mba;
}

/** A BRP has an imbalance in an MBA for as long as anything settles to it there. */
export function imbalanceResults(market: Market, balance: Balance): ImbalanceResult[] {
  const era = balance === 'single' ? since(SINGLE_BALANCE) : until(SINGLE_BALANCE);
  return portfoliosOf(market).flatMap(({ brp, mba, terms }) => {
    const spans = terms
      .filter((term) => balance === 'single' || term.balance === balance)
      .map(({ span }) => span);
    const id = `${brp.id.slice(0, 22)}-${mba.id.slice(0, 9)}`;
    return clip(union(spans), era).map((span) => ({
      id,
      series: series.imbalance(brp, mba, balance),
      span,
      brp,
      mba,
    }));
  });
}

export interface MgaImbalanceResult extends Partial<Record<'brp' | 'dso' | 'datahub', Party>> {
  series: Series;
  span: Span;
  mga: Mga;
}

/** An MGA has an imbalance for as long as a retailer answers for it. */
export function mgaImbalanceResults(market: Market): MgaImbalanceResult[] {
  return market.all('mgas').flatMap((mga) => {
    const relations = {
      retailer: mga.imbalanceRetailer,
      brp: brpOfMgaImbalance(market, mga),
      dso: mga.dso,
      datahub: mga.datahub,
    };
    const held = slices(mga.validity, relations).filter(({ retailer }) => retailer);
    return held.map((slice) => ({ ...slice, series: series.mgaImbalance(mga), mga }));
  });
}
