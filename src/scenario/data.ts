import { InputError } from '../input/input-error.js';
import { partOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import type { Market } from '../market/market.js';
import { factsOf, isAdditive } from '../series/kinds.js';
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

/** Stored units in one unit of the wire: watt-hours in a MWh, watts in a MW, and cents. */
const STORED_UNITS = { energy: 1e6, power: 1e6, price: 100, money: 100 };

function scaleOf(series: Series, settings: Settings): number {
  if (series.kind === 'price' && series.type === MAIN_DIRECTION) return 1;
  const { measures, isConsumption } = factsOf(series);
  return STORED_UNITS[measures] * (isConsumption && settings.consumptionSign === 'positive' ? -1 : 1);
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
          isEnergy: isAdditive(series),
        };
        pins.set(series.key, [...(pins.get(series.key) ?? []), pin]);
      }
    });
  }
  return pins;
}
