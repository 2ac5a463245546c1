import { CENTRAL_EUROPEAN, EASTERN_EUROPEAN, SWEDISH_NORMAL, UTC } from '../../time/zones.js';
import type { TimeZone } from '../../time/zones.js';
import { QUARTERS_PER_DAY } from '../../time/cet.js';
import { formatSpan } from '../../time/iso.js';
import { countPeriods, expand } from '../../time/resolution.js';
import { hull, lengthOf } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import type { Query } from './query.js';

const OTHER_ZONES = new Map([
  [EASTERN_EUROPEAN, 'Finnish time'],
  [UTC, 'UTC'],
  [SWEDISH_NORMAL, 'UTC+1, without summer time'],
]);

const isMidnight = (zone: TimeZone, quarter: number): boolean =>
  zone.dayStart(zone.dayOf(quarter)) === quarter;

const isWholeDays = (zone: TimeZone, { from, to }: Span): boolean =>
  isMidnight(zone, from) && isMidnight(zone, to);

/** The zone whose whole days a span is, unless those are eSett's own. */
function otherZoneOf(span: Span): TimeZone | undefined {
  if (isWholeDays(CENTRAL_EUROPEAN, span)) return undefined;
  return [...OTHER_ZONES.keys()].find((zone) => isWholeDays(zone, span));
}

/**
 * A client that asks for its own days gets more than it meant, where the interval is widened to Central European
 * days, or less, where data begins or ends with one. `shown` is where the answer has values.
 */
export function adviseOnDays({ asked, span, resolution }: Query, shown: () => Span[]): string | undefined {
  const zone = otherZoneOf(asked);
  if (!zone) return undefined;
  const start = `The TimeInterval ${formatSpan(asked)} is whole days in ${OTHER_ZONES.get(zone)}, and eSett's days are in Central European time.`;
  const [from, to] = [asked.from, asked.to].map((quarter) => CENTRAL_EUROPEAN.dayStart(zone.dayOf(quarter)));
  const meant = { from, to };
  if (lengthOf(span) > lengthOf(asked)) {
    const [given, wanted] = [span, meant].map((it) => countPeriods(it, resolution));
    const more = given > wanted ? `, which has ${given} periods and not ${wanted}` : '';
    return `${start} At ${resolution} it was widened to ${formatSpan(span)}${more}. Ask for ${formatSpan(expand(meant, resolution))}, or ask at PT1H and add up your own days.`;
  }
  const answered = hull(shown());
  const isCut = (edge: 'from' | 'to'): boolean =>
    answered[edge] !== asked[edge] &&
    Math.abs(answered[edge] - asked[edge]) < QUARTERS_PER_DAY &&
    isMidnight(CENTRAL_EUROPEAN, answered[edge]);
  if (!isCut('from') && !isCut('to')) return undefined;
  return `${start} The answer was cut to ${formatSpan(answered)}, since the data begins or ends with such a day. Ask for ${formatSpan(meant)}, or expect fewer positions.`;
}
