import { DOWN, MINOR, UP } from '../codes/codes.js';
import type { Mba, Mga, Party, Production, RegulationObject } from '../market/entities.js';
import type { Market } from '../market/market.js';
import {
  brpOfConsumption,
  brpOfMergedProduction,
  brpOfMgaImbalance,
  brpOfPxTrade,
  brpOfUnit,
  brpsOfBilateralTrade,
  during,
  rbrOf,
} from '../market/responsibility.js';
import { statesOf, validityIn, validityOfExchange } from '../market/validity.js';
import type { ProductionState } from '../market/validity.js';
import { common, contains, lengthOf } from '../time/span.js';
import type { Span, Spans } from '../time/span.js';
import { always, slices } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import { SERIES_KINDS } from './kinds.js';
import type { ImbalanceTermSeries } from './kinds.js';
import { series } from './series.js';
import type { Balance, Series } from './series.js';
import { zeros } from './zeros.js';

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

/** A series in a sum, once for each of its spans. */
export const termsOf = (each: Series, spans: readonly Span[], sign: 1 | -1 = 1): Term[] =>
  spans.map((span) => ({ series: each, sign, span }));

export interface ProductionTerm extends Term, ProductionState {
  retailer: Timeline<Party>;
}

/** The units and the merged production of an MGA or a regulation object, for as long as they belong to it. */
export function productionIn(market: Market, owner: Mga | RegulationObject): ProductionTerm[] {
  const termsOfOne = (it: Production, output: Series): ProductionTerm[] =>
    statesOf(it)
      .filter(({ mga, regulationObject }) => mga === owner || regulationObject === owner)
      .map((state) => ({ ...state, series: output, sign: 1, retailer: it.retailer }));
  return [
    ...market.within('productionUnits', owner).flatMap((it) => termsOfOne(it, series.productionUnit(it))),
    ...market.within('mergedProduction', owner).flatMap((it) => termsOfOne(it, series.mergedProduction(it))),
  ];
}

/** What adds up to an MGA's residual: consumption, production and net import. */
export function termsOfMga(market: Market, mga: Mga): readonly Term[] {
  return market.memo(`terms of ${mga.id}`, () => [
    ...market.within('consumption', mga).flatMap((it) => termsOf(series.consumption(it), validityIn(it))),
    ...productionIn(market, mga),
    ...market
      .within('exchanges', mga)
      .flatMap((it) => termsOf(series.exchange(it), validityOfExchange(it), it.inMga === mga ? 1 : -1)),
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
    spans: Spans,
    area: Mba | Mga | RegulationObject,
    brps: Timeline<Party>,
    sign: 1 | -1 = 1,
    balance: BalanceTerm['balance'] = 'consumption',
  ): void {
    const mbas = 'mba' in area ? area.mba : always(area);
    for (const { span, brp, mba } of slices(common(spans, area.validity), { brp: brps, mba: mbas })) {
      if (!brp || !mba) continue;
      for (const part of common(span, mba.validity)) {
        const key = `${brp.id}/${mba.id}`;
        const portfolio = portfolios.get(key) ?? { brp, mba, terms: [] };
        portfolio.terms.push({ series: term, sign, span: part, balance });
        portfolios.set(key, portfolio);
      }
    }
  }

  function addProduction(term: ImbalanceTermSeries, it: Production, brps: Timeline<Party>): void {
    for (const { span, mga, productionType } of statesOf(it))
      add(term, span, mga, brps, 1, productionType === MINOR ? 'consumption' : 'production');
  }

  for (const it of market.all('consumption'))
    add(series.consumption(it), it.validity, it.mga, brpOfConsumption(market, it));
  for (const it of market.all('productionUnits'))
    addProduction(series.productionUnit(it), it, brpOfUnit(market, it));
  for (const it of market.all('mergedProduction'))
    addProduction(series.mergedProduction(it), it, brpOfMergedProduction(market, it));
  for (const it of market.all('bilateralTrades')) {
    const { inBrp, outBrp } = brpsOfBilateralTrade(market, it);
    add(series.bilateralTrade(it), it.validity, it.mba, inBrp);
    add(series.bilateralTrade(it), it.validity, it.mba, outBrp, -1);
  }
  for (const it of market.all('pxTrades'))
    add(series.pxTrade(it), it.validity, it.mba, brpOfPxTrade(market, it));
  for (const { exchange, validity, inRetailer, outRetailer } of market.all('exchangeTrades')) {
    const { inMga, outMga } = exchange;
    const traded = common(validity, validityOfExchange(exchange));
    add(series.exchange(exchange), traded, inMga, rbrOf(market, inRetailer, inMga, 'consumption'));
    add(series.exchange(exchange), traded, outMga, rbrOf(market, outRetailer, outMga, 'consumption'), -1);
  }
  for (const it of market.all('mgas'))
    add(series.mgaImbalance(it), it.validity, it, brpOfMgaImbalance(market, it));
  for (const it of market.all('regulationObjects')) {
    add(series.adjustment(it, DOWN), it.validity, it, it.brp, 1, 'production');
    add(series.adjustment(it, UP), it.validity, it, it.brp, -1, 'production');
    // The plan moves energy from one balance to the other, so it cancels out under single balance.
    add(series.plan(it), it.validity, it, it.brp, -1, 'production');
    add(series.plan(it), it.validity, it, it.brp, 1, 'consumption');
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

/** Values for `span`, each quarter's from whatever a timeline has then. The array may be shared: do not write to it. */
export function piecewise<T>(
  timeline: Timeline<T>,
  span: Span,
  valuesOf: (value: T) => Float64Array,
): Float64Array {
  const steps = during(timeline, span);
  if (steps.length === 1 && contains(steps[0], span)) return valuesOf(steps[0].value);
  const values = zeros(lengthOf(span)).fill(NaN);
  for (const { from, to, value } of steps)
    values.set(valuesOf(value).subarray(from - span.from, to - span.from), from - span.from);
  return values;
}
