import { InputError } from '../input/input-error.js';
import { partOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import type { Market } from '../market/market.js';
import type { Pin, Pins } from '../series/pins.js';
import { round } from '../series/quantity.js';
import { MAIN_DIRECTION } from '../series/series.js';
import type { Series } from '../series/series.js';
import { ALWAYS, QUARTERS_PER_HOUR, intersect, overlaps } from '../time/span.js';
import type { Span } from '../time/span.js';
import { parsePeriod } from './period.js';
import type { DataChange, Scenarios, Settings } from './scenario.js';

/** Finds the series of an INFS flow that a filter lets through. Throws an InputError for a wrong filter. */
export type SeriesFinder = (market: Market, change: Source<DataChange>) => { series: Series; span: Span }[];

/** From the wire's unit to the stored one. */
function scaleOf(series: Series, settings: Settings): number {
  if (series.kind === 'price') return series.type === MAIN_DIRECTION ? 1 : 100;
  return series.kind === 'consumption' && settings.consumptionSign === 'positive' ? -1e6 : 1e6;
}

/** Turns the `data` of scenarios into pins. A later one lies over an earlier one. */
export function pinsOf(
  scenarios: Scenarios,
  market: Market,
  settings: Settings,
  findSeries: SeriesFinder,
): Pins {
  const pins = new Map<string, Pin[]>();
  for (const source of scenarios) {
    source.data.data?.forEach((change, index) => {
      const period = parsePeriod(change.period) ?? ALWAYS;
      const targets = findSeries(market, partOf(source, ['data', index], change)).filter(({ span }) =>
        overlaps(span, period),
      );
      if (targets.length === 0) {
        const message = `matches no ${change.dataFlow} series of the market in that period. Check the filter against "esett-mock market"`;
        throw new InputError(source.problem(['data', index], message));
      }
      for (const { series, span } of targets) {
        const pin = {
          span: intersect(span, period),
          origin: period.from,
          step: change.resolution === 'PT1H' ? QUARTERS_PER_HOUR : 1,
          values: (change.values ?? [change.value ?? NaN]).map((value) =>
            round(value * scaleOf(series, settings)),
          ),
          isEnergy: series.kind !== 'price' && series.kind !== 'capacity',
        };
        pins.set(series.key, [...(pins.get(series.key) ?? []), pin]);
      }
    });
  }
  return pins;
}
