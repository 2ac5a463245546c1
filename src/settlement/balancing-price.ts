import { UP } from '../codes/codes.js';
import type { Country, Direction } from '../codes/codes.js';
import type { ActivatedReserve } from '../market/entities.js';
import { DANISH_AFRR_PRICING, FINNISH_AFRR_PRICING, FINNISH_WEIGHTED_PRICING } from '../market/milestones.js';
import { AFRR, BALANCING_POWER, MFRR } from '../market/reserves.js';
import { generatedFrom } from '../series/history/products.js';
import { round } from '../series/quantity.js';
import { DOWN_PRICE, UP_PRICE, series } from '../series/series.js';
import type { Series } from '../series/series.js';
import { termsOf } from '../series/terms.js';
import type { Quarter } from '../time/span.js';
import { common } from '../time/span.js';
import type { SeriesReader } from './series-reader.js';

/**
 * Handbook 7.1. From `afrr`, the higher of the mFRR and aFRR prices counts when up, and the lower when down. From
 * `weighted`, their volume-weighted mean counts if mFRR was activated. Before either, the mFRR price does.
 */
const RULES_FROM: Record<Country, { afrr: Quarter; weighted: Quarter }> = {
  DK: { afrr: DANISH_AFRR_PRICING, weighted: Infinity },
  FI: { afrr: FINNISH_AFRR_PRICING, weighted: FINNISH_WEIGHTED_PRICING },
  NO: { afrr: Infinity, weighted: Infinity },
  SE: { afrr: Infinity, weighted: Infinity },
};

const mfrrPrice = (mba: string, direction: Direction): Series =>
  series.price(mba, direction === UP ? UP_PRICE : DOWN_PRICE);

function isGeneratedIn({ books, span }: SeriesReader, afrr: Series): boolean {
  return generatedFrom(books.generating, afrr, books.realism) < span.to;
}

/**
 * A generated aFRR price keeps its distance to the mFRR price, and so follows a pinned spot price and a revision. Where
 * the mFRR price is reported or pinned it equals that, so that what a user gave still sets the imbalance price.
 */
export function derivedAfrrPrice(ledger: SeriesReader, wanted: Series<'afrrPrice'>): Float64Array {
  const generated = ledger.generator.values(wanted);
  if (!isGeneratedIn(ledger, wanted)) return generated;
  const manual = mfrrPrice(wanted.id, wanted.direction);
  const [mfrr, generatedMfrr] = [ledger.values(manual), ledger.generator.values(manual)];
  // Nothing is pinned, reported or revised.
  if (mfrr === generatedMfrr) return generated;
  const given = ledger.overlay(manual, ledger.zeros().fill(NaN));
  const values = ledger.zeros();
  for (let i = 0; i < values.length; i++) {
    const isGiven = !Number.isNaN(given[i] + generated[i]);
    values[i] = isGiven ? given[i] : generated[i] + (mfrr[i] - generatedMfrr[i] || 0);
  }
  return values;
}

/** What activated aFRR is paid at: its own price, or where it has none that of mFRR. */
export function afrrEnergyPrice(ledger: SeriesReader, mba: string, direction: Direction): Float64Array {
  const afrrPrice = series.afrrPrice(mba, direction);
  const mfrr = ledger.values(mfrrPrice(mba, direction));
  if (!isGeneratedIn(ledger, afrrPrice)) return ledger.overlay(afrrPrice, mfrr);
  return ledger.values(afrrPrice).map((price, i) => (Number.isNaN(price) ? mfrr[i] : price));
}

/** The mFRR and the aFRR energy that an MBA activated in one direction. */
function activatedEnergy(ledger: SeriesReader, mba: string, direction: Direction): Float64Array[] {
  const activated = (counts: (reserve: ActivatedReserve) => boolean): Float64Array =>
    ledger.sum(
      ledger.books.market
        .all('activatedReserves')
        .filter(counts)
        .flatMap((it) => {
          const here = it.regulationObject.mba.filter(({ value }) => value.id === mba);
          return termsOf(series.activation(it, direction), common(it.validity, here));
        }),
    );
  return [
    activated((it) => it.businessType === MFRR && it.reasonCode === BALANCING_POWER),
    activated((it) => it.businessType === AFRR),
  ];
}

/** From index `first` on, takes the aFRR price where it lies further `way`. An ISP may lack either price. */
function takeMarginal(values: Float64Array, afrr: Float64Array, way: number, first: number): void {
  for (let i = first; i < values.length; i++)
    if (way * afrr[i] > way * values[i] || Number.isNaN(values[i])) values[i] = afrr[i];
}

/** The imbalance price of an MBA for the ISPs whose main direction is `direction`, in euro cents. */
export function balancingPrice(ledger: SeriesReader, mba: string, direction: Direction): Float64Array {
  const { span, books } = ledger;
  const mfrr = ledger.values(mfrrPrice(mba, direction));
  const afrrPrice = series.afrrPrice(mba, direction);
  const country = books.market.get('mbas', mba)?.country;
  if (!country || !(books.reported.has(afrrPrice.key) || isGeneratedIn(ledger, afrrPrice))) return mfrr;

  const afrr = ledger.values(afrrPrice);
  const values = mfrr.slice();
  const indexOf = (quarter: Quarter): number => Math.max(0, Math.min(values.length, quarter - span.from)) | 0;
  const [first, firstWeighted] = [indexOf(RULES_FROM[country].afrr), indexOf(RULES_FROM[country].weighted)];
  takeMarginal(values, afrr, direction === UP ? 1 : -1, first);
  if (firstWeighted === values.length) return values;

  const [mfrrEnergy, afrrEnergy] = activatedEnergy(ledger, mba, direction);
  for (let i = firstWeighted; i < values.length; i++) {
    if (mfrrEnergy[i] > 0 && !Number.isNaN(mfrr[i] + afrr[i]))
      values[i] = round(
        (mfrr[i] * mfrrEnergy[i] + afrr[i] * afrrEnergy[i]) / (mfrrEnergy[i] + afrrEnergy[i]),
      );
  }
  return values;
}
