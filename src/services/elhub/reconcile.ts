import type { Mba, Mga, Party } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { GO_LIVE, SINGLE_BALANCE } from '../../market/milestones.js';
import { during, isRetailer } from '../../market/responsibility.js';
import { validityIn } from '../../market/validity.js';
import { chance, streamOf } from '../../series/noise.js';
import { round } from '../../series/quantity.js';
import { SPOT, series } from '../../series/series.js';
import type { Series } from '../../series/series.js';
import { productionIn, termsOf } from '../../series/terms.js';
import type { Term } from '../../series/terms.js';
import type { Ledger } from '../../settlement/ledger.js';
import { daySpan, daysIn } from '../../time/cet.js';
import { clip, common, hull, isEmpty, since } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import { spansOf, valueAt } from '../../time/timeline.js';
import type { Timeline } from '../../time/timeline.js';

/** `spread` is the largest share of a day's settled energy that is corrected. */
export const KINDS = {
  /** Interval-settled consumption. */
  RE01: { direction: 'Out', spread: 0.005 },
  /** Profiled consumption. */
  RE02: { direction: 'Out', spread: 0.04 },
  /** Production. */
  RE03: { direction: 'In', spread: 0.005 },
} as const;

export type BusinessType = keyof typeof KINDS;

const PROFILED = 'E01';
const MAX_MGA_CODE_LENGTH = 16;
const WH_IN_MWH = 1_000_000;

/** One kind of a supplier's energy in one MGA. Its terms sum to a positive volume. */
export interface Account {
  mga: Mga;
  businessType: BusinessType;
  terms: Term[];
}

/** A correction for each day of `span`. */
export interface Reconciled {
  mga: string;
  businessType: BusinessType;
  span: Span;
  /** In Wh, and in øre. */
  volumes: number[];
  amounts: number[];
}

const norwegianMbas = (mga: Mga): Timeline<Mba> =>
  during(mga.mba, since(GO_LIVE)).filter(({ value }) => value.country === 'NO');

function accountsIn(market: Market, supplier: Party, mga: Mga): Account[] {
  const terms: Record<BusinessType, Term[]> = { RE01: [], RE02: [], RE03: [] };
  const add = (type: BusinessType, each: Series, sign: 1 | -1, spans: Span[]): void => {
    terms[type].push(...termsOf(each, common(spans, norwegianMbas(mga)), sign));
  };
  for (const it of market.within('consumption', mga).filter(({ party }) => party === supplier))
    add(it.settlementMethod === PROFILED ? 'RE02' : 'RE01', series.consumption(it), -1, validityIn(it));
  for (const it of productionIn(market, mga))
    add('RE03', it.series, 1, common(spansOf(it.retailer, supplier), it.span));
  return (Object.keys(KINDS) as BusinessType[])
    .map((businessType) => ({ mga, businessType, terms: terms[businessType] }))
    .filter((account) => account.terms.length > 0);
}

/** What a retailer has in Norwegian MGAs whose code Elhub's schema has room for. */
export function accountsOf(market: Market, supplier: Party): readonly Account[] {
  return market.memo(`Elhub accounts of ${supplier.id}`, () =>
    market
      .all('mgas')
      .filter((mga) => isRetailer(supplier) && mga.code.length <= MAX_MGA_CODE_LENGTH)
      .flatMap((mga) => accountsIn(market, supplier, mga)),
  );
}

/** Profiled energy is reconciled at the spot price, and the rest at the imbalance price. */
function pricesOf(ledger: Ledger, { mga, businessType }: Account, day: Span): Float64Array {
  const mba = valueAt(mga.mba, day.from) ?? valueAt(mga.mba, day.to - 1);
  const type = businessType === 'RE02' ? SPOT : day.from < SINGLE_BALANCE ? 'B23' : 'Z75';
  return mba ? ledger.values(series.price(mba.id, type, 'NOK')) : ledger.zeros();
}

/**
 * The market has no meter readings, so each day's correction is a seeded share of its settled energy,
 * the same in every quarter. Undefined if the account has nothing in the ledger's span.
 */
export function reconcile(ledger: Ledger, account: Account): Reconciled | undefined {
  const { mga, businessType, terms } = account;
  const active = hull(
    clip(
      terms.map(({ span }) => span),
      ledger.span,
    ),
  );
  if (isEmpty(active)) return undefined;
  const days = daysIn(active);
  const energy = ledger.sum(terms);
  const stream = streamOf(ledger.books.seed, `reconciliation/${terms[0].series.key}`);
  const volumes: number[] = [];
  const amounts: number[] = [];
  for (const day of days) {
    const span = daySpan(day);
    const prices = pricesOf(ledger, account, span);
    let [settled, worth] = [0, 0];
    for (let i = span.from - ledger.span.from; i < span.to - ledger.span.from; i++) {
      settled += energy[i];
      worth += energy[i] * (prices[i] || 0);
    }
    const volume = round(settled * KINDS[businessType].spread * (2 * chance(stream, day) - 1));
    volumes.push(volume);
    amounts.push(volume && round((volume * (worth / settled)) / WH_IN_MWH));
  }
  return { mga: mga.code, businessType, span: hull(days.map(daySpan)), volumes, amounts };
}
