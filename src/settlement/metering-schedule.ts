import type { Mga } from '../market/entities.js';
import type { Market } from '../market/market.js';
import { chance, streamOf } from '../series/noise.js';
import type { Kind, Series } from '../series/series.js';
import { atHour, dayStart } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { quarterAt } from '../time/span.js';
import type { Quarter } from '../time/span.js';
import { valueAt } from '../time/timeline.js';
import type { Timeline } from '../time/timeline.js';
import type { Books } from './books.js';
import { GATES, intermediateResultsAt } from './gates.js';

const LATE_DAYS = 0.05;
const DRAWS_A_DAY = 4;
const MAX_KEPT_DAYS = 64;
/** A late grid area, and a first correction, come from the third day after delivery to this one. */
export const LAST_ARRIVAL_DAY = 5;

const METERED_KINDS: readonly Kind[] = ['consumption', 'productionUnit', 'mergedProduction', 'exchange'];
export const isMetered = ({ kind }: Series): boolean => METERED_KINDS.includes(kind);

/** When a day's metering reaches eSett. A DSO sends a whole grid area at a time. */
export interface MeteringSchedule {
  /** By D+2 10:00, when it is due (Handbook 5.4.3.7), unless the area is late. */
  arrives: Quarter;
  corrected: Quarter;
  /** The last correction, which comes before the gate. */
  final: Quarter;
}

const valueNear = <T>(timeline: Timeline<T>, day: Day): T | undefined =>
  (timeline.length > 1 ? valueAt(timeline, dayStart(day)) : undefined) ?? timeline.at(0)?.value;

/** The grid areas whose DSOs report a series. None for a series that is not metered. */
function reportersOf(market: Market, { kind, id }: Series, day: Day): (Mga | undefined)[] {
  switch (kind) {
    case 'consumption':
      return [market.get('consumption', id)?.mga];
    case 'productionUnit':
      return [valueNear(market.get('productionUnits', id)?.mga ?? [], day)];
    case 'mergedProduction':
      return [valueNear(market.get('mergedProduction', id)?.mga ?? [], day)];
    case 'productionByType':
      return [market.get('mgas', id)];
    case 'exchange': {
      const exchange = market.get('exchanges', id);
      return [exchange?.inMga, exchange?.outMga];
    }
    default:
      return [];
  }
}

const between = (from: number, to: number, draw: number): number => from + Math.floor(draw * (to - from));

function scheduleOfArea(seed: number, mga: Mga, day: Day): MeteringSchedule {
  const stream = streamOf(seed, `metering/${mga.id}`);
  const draw = (which: number): number => chance(stream, DRAWS_A_DAY * day + which);
  const start = dayStart(day);
  // A Swedish day starts an hour after a summer day in CEST, so the first quarter has the earliest gate.
  const gate = GATES.meteredData[valueNear(mga.mba, day)?.country ?? 'FI'].closesAt(start);
  const isLate = draw(0) < LATE_DAYS;
  // Each DSO keeps roughly to a time of its own.
  const habit = 0.7 * chance(stream, 0) + 0.3 * draw(1);
  return {
    arrives: isLate
      ? atHour(day + between(3, LAST_ARRIVAL_DAY + 1, draw(1)), 10)
      : between(atHour(day + 1, 6), quarterAt(intermediateResultsAt(day)), habit),
    corrected: atHour(day + between(3, LAST_ARRIVAL_DAY + 1, draw(2)), 14),
    final: between(dayStart(day + LAST_ARRIVAL_DAY + 1), quarterAt(gate), draw(3)),
  };
}

/** Each series of an area asks for the same few days, several times in one request. */
const kept = new WeakMap<Mga, { seed: number; days: Map<Day, MeteringSchedule> }>();

function keptSchedule(seed: number, mga: Mga, day: Day): MeteringSchedule {
  let area = kept.get(mga);
  if (area?.seed !== seed || area.days.size > MAX_KEPT_DAYS)
    kept.set(mga, (area = { seed, days: new Map() }));
  let schedule = area.days.get(day);
  if (!schedule) area.days.set(day, (schedule = scheduleOfArea(seed, mga, day)));
  return schedule;
}

/** An exchange has two reporters, and one side's values stand, so the earlier of them counts. */
export function meteringScheduleOf(books: Books, series: Series, day: Day): MeteringSchedule | undefined {
  const areas = reportersOf(books.generating, series, day);
  const one = areas[0] && keptSchedule(books.seed, areas[0], day);
  const other = areas[1] && keptSchedule(books.seed, areas[1], day);
  if (!one || !other) return one;
  return {
    arrives: Math.min(one.arrives, other.arrives),
    corrected: Math.min(one.corrected, other.corrected),
    final: Math.min(one.final, other.final),
  };
}
