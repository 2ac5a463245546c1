import { DOWN } from '../codes/codes.js';
import type { AssetType, PxProcess } from '../codes/codes.js';
import type { Border, Entity } from '../market/entities.js';
import type { Market } from '../market/market.js';
import { QUARTER_DAY_AHEAD } from '../market/milestones.js';
import { QUARTERS_PER_DAY } from '../time/cet.js';
import { QUARTERS_PER_HOUR, intersect, lengthOf, overlaps } from '../time/span.js';
import type { Quarter } from '../time/span.js';
import { valueAt } from '../time/timeline.js';
import { forecastOf, termsToClose } from './forecast.js';
import { generatePrices } from './generated-prices.js';
import { areaOf } from './history/areas.js';
import { dayAheadFlow } from './history/day-ahead.js';
import { generatedFrom } from './history/products.js';
import { afrrPrices, shortageOf } from './history/regulation.js';
import { SERIES_KINDS, isGenerated } from './kinds.js';
import type { GeneratedSeries } from './kinds.js';
import { chance } from './noise.js';
import { PRODUCTION } from './profiles.js';
import { SPOT, series as seriesOf } from './series.js';
import type { Series } from './series.js';
import { addInto, piecewise, termsOfMga } from './terms.js';
import { holdHourly, spreadHourly } from './weather.js';
import type { Weather } from './weather.js';
import { zeros } from './zeros.js';

const WH_PER_MW = 1_000_000 / QUARTERS_PER_HOUR;
/** Trades and plans go in steps of 0.1 MW. */
export const LOT = WH_PER_MW / 10;
/** Bounds the memory of one request in a large market. */
export const MAX_KEPT_SERIES = 1000;
export const ESTIMATED = 56;

/** The entry that a series is generated from. What an upload added has none, and so only reported values. */
export function originOf(market: Market, series: Series): Entity | undefined {
  return isGenerated(series)
    ? market.get(SERIES_KINDS[series.kind].source.generatedFrom, series.id)
    : undefined;
}

function inLots(values: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] = Math.floor(values[i] / LOT + 0.5) * LOT;
  return values;
}

/** Generates the inputs of settlement. A value depends on the seed, the market, the series and the quarter alone. */
export class Generator {
  readonly #kept = new Map<string, Float64Array>();

  constructor(
    private readonly market: Market,
    readonly weather: Weather,
  ) {}

  /** One value for each quarter of the span, and NaN where none is generated. The array is shared: do not write to it. */
  values(series: Series): Float64Array {
    let values = this.#kept.get(series.key);
    if (!values) {
      const { span, realism } = this.weather;
      const start = generatedFrom(this.market, series, realism);
      const generated = isGenerated(series) && start < span.to ? this.#generate(series) : undefined;
      values = generated ?? zeros(lengthOf(span)).fill(NaN);
      if (start > span.from) values.fill(NaN, 0, start - span.from);
      if (this.#kept.size >= MAX_KEPT_SERIES) this.#kept.clear();
      this.#kept.set(series.key, values);
    }
    return values;
  }

  /** Quality codes of a metered series: a few stretches of two hours are estimated. */
  qualities(series: Series): Uint8Array {
    const { span } = this.weather;
    const stream = this.weather.stream(`quality of ${series.key}`);
    const qualities = new Uint8Array(lengthOf(span));
    for (let i = 0; i < qualities.length; i++)
      if (chance(stream, (span.from + i) >> 3) < 0.02) qualities[i] = ESTIMATED;
    return qualities;
  }

  #generate(series: GeneratedSeries): Float64Array | undefined {
    const { market, weather } = this;
    switch (series.kind) {
      case 'consumption':
        return market.get('consumption', series.id) && this.#metered(series, () => 0.08);
      case 'productionUnit':
      case 'mergedProduction': {
        const it = market.get(SERIES_KINDS[series.kind].source.generatedFrom, series.id);
        return it && this.#metered(series, (at) => PRODUCTION[valueAt(it.assetType, at) as AssetType].error);
      }
      case 'exchange':
        return this.#exchange(series);
      case 'bilateralTrade':
      case 'plan':
        return originOf(market, series) && inLots(this.#expected(series));
      case 'pxTrade':
        return this.#trade(series);
      case 'pxFlow':
        return this.#flow(series);
      case 'activation':
        return this.#activation(series);
      case 'capacity': {
        const it = market.get('capacityReserves', series.id);
        if (!it) return undefined;
        const watts = weather
          .noise(series.key, QUARTERS_PER_DAY)
          .map((drift) => Math.round(10 * it.averageMw * (1 + 0.4 * drift)) * 100_000);
        return holdHourly(watts, weather.span, Infinity);
      }
      case 'price': {
        const mba = market.get('mbas', series.id);
        return (
          mba && generatePrices(weather, mba, series, (type) => this.values(seriesOf.price(mba.id, type)))
        );
      }
      case 'afrrPrice': {
        const mba = market.get('mbas', series.id);
        const spot = this.values(seriesOf.price(series.id, SPOT));
        return mba && afrrPrices(weather, areaOf(mba), series.direction === DOWN ? -1 : 1, spot);
      }
      default:
        return series satisfies never;
    }
  }

  get #hasHistory(): boolean {
    return this.weather.realism.has('history');
  }

  /** With `history`, the day-ahead market sold whole hours until October 2025. The North Sea Link still does. */
  #asTraded(values: Float64Array, process: PxProcess): Float64Array {
    if (this.#hasHistory && (process === 'A01' || process === 'Z15'))
      spreadHourly(values, this.weather.span, process === 'A01' ? QUARTER_DAY_AHEAD : Infinity);
    return inLots(values);
  }

  #trade(series: Series): Float64Array | undefined {
    const { market, weather } = this;
    const it = market.get('pxTrades', series.id);
    if (it?.averageMw === undefined || forecastOf(market, series, weather.realism).length > 0)
      return it && this.#asTraded(this.#expected(series), it.processType);
    const size = 2 * it.averageMw * WH_PER_MW;
    return inLots(weather.noise(series.key, 2 * QUARTERS_PER_HOUR).map((drift) => size * drift));
  }

  #expected(series: Series): Float64Array {
    const { span } = this.weather;
    const values = zeros(lengthOf(span));
    for (const part of forecastOf(this.market, series, this.weather.realism)) {
      if (!overlaps(part.span, span)) continue;
      addInto(
        values,
        span,
        this.weather.profile(part.profile, part.country),
        part.megawatts * WH_PER_MW,
        part.span,
      );
    }
    return values;
  }

  /** A forecast of one profile at a time, missed by up to the share that `errorFrom` gives for each. */
  #metered(series: Series, errorFrom: (start: Quarter) => number): Float64Array {
    const { span } = this.weather;
    const values = this.weather.noise(series.key, 3 * QUARTERS_PER_HOUR);
    for (const part of forecastOf(this.market, series, this.weather.realism)) {
      if (!overlaps(part.span, span)) continue;
      const { from, to } = intersect(part.span, span);
      const shape = this.weather.profile(part.profile, part.country);
      const [size, error] = [part.megawatts * WH_PER_MW, errorFrom(from)];
      for (let i = from - span.from; i < to - span.from; i++)
        values[i] = Math.floor(size * shape[i] * (1 + error * values[i]) + 0.5);
    }
    return values;
  }

  #exchange(series: Series): Float64Array | undefined {
    const exchange = this.market.get('exchanges', series.id);
    if (exchange?.averageMw !== undefined) return this.#metered(series, () => 0.1);
    if (!exchange) return undefined;
    const { span } = this.weather;
    const terms = this.market.memo(`closed by ${series.key}`, () =>
      termsToClose(this.market, termsOfMga(this.market, exchange.inMga), series),
    );
    const values = zeros(lengthOf(span));
    for (const term of terms) {
      if (overlaps(term.span, span)) addInto(values, span, this.values(term.series), -term.sign, term.span);
    }
    // Meters disagree a little, which is what leaves an MGA imbalance.
    const drift = this.weather.noise(series.key, 6 * QUARTERS_PER_HOUR);
    for (let i = 0; i < values.length; i++) values[i] = Math.floor(values[i] * (1 + 0.005 * drift[i]) + 0.5);
    return values;
  }

  /** A border carries power one way at a time, and the importing end of a cable sees the losses. */
  #flow({ id, process, side, businessType }: Series<'pxFlow'>): Float64Array | undefined {
    const border = this.market.get('borders', id);
    if (!border) return undefined;
    const share = process === 'A02' || process === 'A19' ? 0.08 : 1;
    const size =
      (side === 'in' ? 1 : -1) * share * border.capacityMw * WH_PER_MW * (businessType === 'B67' ? 0.98 : 1);
    const net = this.#netFlow(border, process);
    const values = new Float64Array(net.length);
    for (let i = 0; i < values.length; i++) values[i] = Math.max(0, size * net[i]);
    return inLots(values);
  }

  /** Into the border's own MBA, from -1 to 1. */
  #netFlow(border: Border, process: PxProcess): Float64Array {
    const { weather } = this;
    if (this.#hasHistory && process === 'A01' && border.neighbour)
      return dayAheadFlow(weather, border, border.neighbour);
    const values = weather.noise(`flow/${border.id}/${process}`, 8 * QUARTERS_PER_HOUR);
    if (!this.#hasHistory || process !== 'Z15') return values;
    // Britain is mostly dearer than Norway. Whole hours keep the link from running both ways at once.
    return holdHourly(
      values.map((drift) => Math.max(-1, 1.5 * drift - 0.8)),
      weather.span,
      Infinity,
    );
  }

  /** Manual reserves follow the MBA's shortage, and automatic ones the frequency. */
  #activation({ id, direction }: Series<'activation'>): Float64Array | undefined {
    const reserve = this.market.get('activatedReserves', id);
    if (!reserve) return undefined;
    const { weather } = this;
    const need =
      reserve.businessType === 'A10'
        ? piecewise(reserve.regulationObject.mba, weather.span, (mba) =>
            this.#hasHistory ? shortageOf(weather, areaOf(mba)) : weather.shortage(mba.id),
          )
        : weather.noise(`frequency/${id}`, 3);
    const size = (direction === DOWN ? -1 : 1) * 2.5 * reserve.averageMw * WH_PER_MW;
    const values = zeros(need.length);
    for (let i = 0; i < values.length; i++)
      values[i] = Math.floor(Math.max(0, size * need[i]) / 1000 + 0.5) * 1000;
    return values;
  }
}
