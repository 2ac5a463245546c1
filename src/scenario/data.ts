import { InputError } from '../input/input-error.js';
import { partOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import type { Market } from '../market/market.js';
import { factsOf, isAdditive } from '../series/kinds.js';
import type { Pin } from '../series/pins.js';
import { round } from '../series/quantity.js';
import type { Kind, Series } from '../series/series.js';
import { parseInstant } from '../time/iso.js';
import { ALWAYS, QUARTERS_PER_HOUR, intersect, isEmpty } from '../time/span.js';
import { fileAssignments } from './data-files/assignments.js';
import { FileCache } from './data-files/data-file.js';
import type { Assignment, SeriesFinder, TargetFinder } from './data-targets.js';
import { currencyUnit, isDirection, scaleOf, unitMismatch, unitNamed } from './data-units.js';
import { parsePeriod } from './period.js';
import { PinSchedule } from './pin-schedule.js';
import type { ScheduledPins } from './pin-schedule.js';
import type { DataChange, Scenarios, Settings } from './scenario.js';

const QUALITY_CODES = { metered: 0, temporary: 21, estimated: 56, '21': 21, '56': 56 };
const METERED_KINDS: Kind[] = ['consumption', 'productionUnit', 'mergedProduction', 'exchange'];
const MAX_PINS = 1_000_000;

const hasFile = ({ file, csv }: DataChange): boolean => (file ?? csv) !== undefined;

function writtenAssignment(entry: Source<DataChange>, find: TargetFinder): Assignment {
  const { period = '', resolution, value = NaN, values = [value], unit = '' } = entry.data;
  const span = parsePeriod(period) ?? ALWAYS;
  const step = resolution === 'PT1H' ? QUARTERS_PER_HOUR : 1;
  return {
    entry,
    targets: find(entry),
    runs: [{ span, origin: span.from, step, values: new Float64Array(values) }],
    unit: currencyUnit(entry, unitNamed(unit)),
  };
}

function checkFit({ entry, unit, unitPlace }: Assignment, series: Series): void {
  const mismatch = unit && !isDirection(series) && unitMismatch(series, unit);
  if (mismatch) throw new InputError({ ...(unitPlace ?? entry.problem(['unit'], '')), message: mismatch });
  if (entry.data.quality && !METERED_KINDS.includes(series.kind)) {
    const message = `is only for metered consumption, production and exchanges, and ${entry.data.dataFlow} has none`;
    throw new InputError(entry.problem(['quality'], message));
  }
}

/** Adds the pins of an assignment to those of its entry. */
function addPins(assignment: Assignment, settings: Settings, pins: ScheduledPins): void {
  const { entry, targets, runs, unit, extent } = assignment;
  const { dataFlow, period = '', factor = 1, value, values, remove } = entry.data;
  const isFile = hasFile(entry.data);
  const setsValues = isFile || remove || (value ?? values) !== undefined;
  // A user's own readings should not get the qualities of generated ones.
  const quality = entry.data.quality ?? (isFile ? 'metered' : undefined);
  const window = parsePeriod(period) ?? ALWAYS;
  const before = pins.values.length + pins.qualities.length;
  for (const { series } of targets) checkFit(assignment, series);

  for (const run of runs) {
    const scaled = new Map<number, Float64Array>();
    const hasGaps = isFile && run.values.includes(NaN);
    for (const { series, span: owned } of targets) {
      const span = intersect(intersect(owned, window), run.span);
      if (isEmpty(span)) continue;
      const sign = factsOf(series).isConsumption && settings.consumptionSign === 'positive' ? -1 : 1;
      const scale = sign * factor * scaleOf(series, unit, run.step);
      const stored = scaled.get(scale) ?? run.values.map((each) => round(each * scale));
      scaled.set(scale, stored);
      const pin: Pin = { ...run, span, values: stored, isEnergy: isAdditive(series), hasGaps };
      if (unit?.currency && unit.currency !== 'EUR' && !isDirection(series)) pin.currency = unit.currency;
      if (setsValues) pins.values.push([series.key, pin]);
      if (quality && METERED_KINDS.includes(series.kind))
        pins.qualities.push([series.key, { ...pin, values: [QUALITY_CODES[quality]], isEnergy: false }]);
    }
    if (isFile && pins.values.length > MAX_PINS)
      throw new InputError(
        entry.problem([], 'has times missing in too many places for so many series. Narrow the filter'),
      );
  }
  if (pins.values.length + pins.qualities.length > before) return;
  const message = `matches no ${dataFlow} series of the market in that period. ${extent ? `${extent}. ` : ''}Check the filter against "esett-mock market"`;
  throw new InputError(entry.problem([], message));
}

/** Turns the `data` of scenarios into pins. */
export function schedulePins(
  scenarios: Scenarios,
  market: Market,
  settings: Settings,
  findSeries: SeriesFinder,
): PinSchedule {
  const cache = new FileCache();
  // The Currency of a request chooses no series. It says what prices are given in.
  const find: TargetFinder = (entry) => {
    const { dataFlow, filter = {} } = entry.data;
    const choosing = Object.entries(filter).filter(([name]) => name !== 'Currency' || dataFlow !== 'REP');
    return findSeries(market, { ...entry, data: { ...entry.data, filter: Object.fromEntries(choosing) } });
  };
  const entries = scenarios.flatMap((source) =>
    (source.data.data ?? []).map((change, index) => {
      const entry = partOf(source, ['data', index], change);
      const from = parseInstant(String(change.visibleFrom)) ?? -Infinity;
      const until = parseInstant(String(change.visibleUntil)) ?? Infinity;
      const pins: ScheduledPins = { from, until, values: [], qualities: [] };
      const assignments = hasFile(change)
        ? fileAssignments(entry, find, settings, cache)
        : [writtenAssignment(entry, find)];
      for (const assignment of assignments) addPins(assignment, settings, pins);
      return pins;
    }),
  );
  return new PinSchedule(entries);
}
