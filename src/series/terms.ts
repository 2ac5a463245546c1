import { DOWN, MINOR, UP } from '../codes/codes.js';
import type { Entity, MgaExchange, Mba, Mga, Party, Production } from '../market/entities.js';
import type { Market } from '../market/market.js';
import {
  brpOfConsumption,
  brpOfMergedProduction,
  brpOfMgaImbalance,
  brpOfPxTrade,
  rbrOf,
  brpOfUnit,
  brpsOfBilateralTrade,
} from '../market/responsibility.js';
import { intersect, isEmpty } from '../time/span.js';
import type { Span } from '../time/span.js';
import { slices } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import { SERIES_KINDS } from './kinds.js';
import type { ImbalanceTermSeries } from './kinds.js';
import { series } from './series.js';
import type { Balance, Series } from './series.js';

/** A series as part of a sum, for as long as it belongs there. */
export interface Term {
  series: Series;
  sign: 1 | -1;
  span: Span;
}

export interface BalanceTerm extends Term {
  series: ImbalanceTermSeries;
  /** Where it counted before single balance. */
  balance: 'consumption' | 'production';
}

/** When something in an MGA exists. */
export const spanIn = (entity: Entity & { mga: Mga }): Span => intersect(entity.span, entity.mga.span);

export const spanOfExchange = ({ span, inMga, outMga }: MgaExchange): Span =>
  intersect(span, intersect(inMga.span, outMga.span));

/** The units and the merged production that belong to an MGA or a regulation object. */
export function productionIn(market: Market, owner: Entity): [Production, Series][] {
  const units = market.within('productionUnits', owner);
  const merged = market.within('mergedProduction', owner);
  return [
    ...units.map((it): [Production, Series] => [it, series.productionUnit(it)]),
    ...merged.map((it): [Production, Series] => [it, series.mergedProduction(it)]),
  ];
}

/** What adds up to an MGA's residual: consumption, production and net import. */
export function termsOfMga(market: Market, mga: Mga): readonly Term[] {
  return market.memo(`terms of ${mga.id}`, () => [
    ...market
      .within('consumption', mga)
      .map((it): Term => ({ series: series.consumption(it), sign: 1, span: spanIn(it) })),
    ...productionIn(market, mga).map(([it, output]): Term => ({ series: output, sign: 1, span: spanIn(it) })),
    ...market.within('exchanges', mga).map((it): Term => ({
      series: series.exchange(it),
      sign: it.inMga === mga ? 1 : -1,
      span: spanOfExchange(it),
    })),
  ]);
}

export interface Portfolio {
  brp: Party;
  mba: Mba;
  terms: BalanceTerm[];
}

function collectPortfolios(market: Market): Map<string, Portfolio> {
  const portfolios = new Map<string, Portfolio>();

  function add(
    term: ImbalanceTermSeries,
    span: Span,
    area: Mba | Mga,
    brps: Timeline<Party>,
    sign: 1 | -1 = 1,
    balance: BalanceTerm['balance'] = 'consumption',
  ): void {
    const mbas = 'mba' in area ? area.mba : [{ ...span, value: area }];
    for (const { span: part, brp, mba } of slices(intersect(span, area.span), { brp: brps, mba: mbas })) {
      if (!brp || !mba || isEmpty(intersect(part, mba.span))) continue;
      const key = `${brp.id}/${mba.id}`;
      const portfolio = portfolios.get(key) ?? { brp, mba, terms: [] };
      portfolios
        .set(key, portfolio)
        .get(key)
        ?.terms.push({ series: term, sign, span: intersect(part, mba.span), balance });
    }
  }
  const balanceOf = (it: Production): BalanceTerm['balance'] =>
    it.productionType === MINOR ? 'consumption' : 'production';

  for (const it of market.all('consumption'))
    add(series.consumption(it), it.span, it.mga, brpOfConsumption(market, it));
  for (const it of market.all('productionUnits')) {
    add(series.productionUnit(it), it.span, it.mga, brpOfUnit(market, it), 1, balanceOf(it));
  }
  for (const it of market.all('mergedProduction')) {
    add(series.mergedProduction(it), it.span, it.mga, brpOfMergedProduction(market, it), 1, balanceOf(it));
  }
  for (const it of market.all('bilateralTrades')) {
    const { inBrp, outBrp } = brpsOfBilateralTrade(market, it);
    add(series.bilateralTrade(it), it.span, it.mba, inBrp);
    add(series.bilateralTrade(it), it.span, it.mba, outBrp, -1);
  }
  for (const it of market.all('pxTrades')) add(series.pxTrade(it), it.span, it.mba, brpOfPxTrade(market, it));
  for (const { exchange, span, inRetailer, outRetailer } of market.all('exchangeTrades')) {
    const { inMga, outMga } = exchange;
    const traded = intersect(span, spanOfExchange(exchange));
    add(series.exchange(exchange), traded, inMga, rbrOf(market, inRetailer, inMga, 'consumption'));
    add(series.exchange(exchange), traded, outMga, rbrOf(market, outRetailer, outMga, 'consumption'), -1);
  }
  for (const it of market.all('mgas'))
    add(series.mgaImbalance(it), it.span, it, brpOfMgaImbalance(market, it));
  for (const it of market.all('regulationObjects')) {
    add(series.adjustment(it, DOWN), it.span, it.mba, it.brp, 1, 'production');
    add(series.adjustment(it, UP), it.span, it.mba, it.brp, -1, 'production');
    // The plan moves energy from one balance to the other, so it cancels out under single balance.
    add(series.plan(it), it.span, it.mba, it.brp, -1, 'production');
    add(series.plan(it), it.span, it.mba, it.brp, 1, 'consumption');
  }
  return portfolios;
}

const portfoliosByKey = (market: Market): Map<string, Portfolio> =>
  market.memo(collectPortfolios, () => collectPortfolios(market));

export const portfoliosOf = (market: Market): Portfolio[] => [...portfoliosByKey(market).values()];

/** What adds up to a BRP's imbalance in an MBA. A positive sum is a surplus. */
export function termsOfBalance(market: Market, brp: string, mba: string, balance: Balance): BalanceTerm[] {
  const terms = portfoliosByKey(market).get(`${brp}/${mba}`)?.terms ?? [];
  return terms.filter((term) =>
    balance === 'single'
      ? SERIES_KINDS[term.series.kind].imbalanceTerm.inSingleBalance
      : term.balance === balance,
  );
}

/** Adds `factor` times `values` to `sum`, over `part` of the span that both cover. A missing value is 0. */
export function addInto(
  sum: Float64Array,
  span: Span,
  values: Float64Array,
  factor: number,
  part: Span,
): void {
  const end = Math.min(part.to, span.to) - span.from;
  for (let index = Math.max(part.from - span.from, 0); index < end; index++) {
    const value = values[index];
    if (value === value) sum[index] += factor * value;
  }
}
