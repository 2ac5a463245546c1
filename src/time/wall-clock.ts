import { IANAZone } from 'luxon';
import { DAY_MS, offsetAt } from './cet.js';
import { QUARTER_MS, quarterAt } from './span.js';
import { parseOffset } from './written-time.js';

/** How far a zone's clocks are ahead of UTC at an instant, in milliseconds. */
export type OffsetRule = (instant: number) => number;

export const ZONE_HINT = 'UTC, CET, EET, SNT, an offset such as +01:00, or a name such as Europe/Helsinki';

const HOUR_MS = 3_600_000;
const central: OffsetRule = (instant) => offsetAt(quarterAt(instant)) * QUARTER_MS;

// The Nordic zones follow our own rule, as a machine's zone data could differ from another's.
const NAMED: [RegExp, OffsetRule][] = [
  [/^(CET(\/CEST)?|Europe\/(Oslo|Stockholm|Copenhagen))$/i, central],
  [/^(EET(\/EEST)?|Europe\/(Helsinki|Mariehamn))$/i, (instant) => central(instant) + HOUR_MS],
  // Swedish Normal Time has no summer time.
  [/^SNT$/i, () => HOUR_MS],
];

export function offsetRuleOf(zone: string): OffsetRule | undefined {
  const fixed = parseOffset(zone);
  if (fixed !== undefined) return () => fixed;
  const named = NAMED.find(([pattern]) => pattern.test(zone))?.[1];
  if (named || !zone.includes('/') || !IANAZone.isValidZone(zone)) return named;
  const iana = IANAZone.create(zone);
  // Intl is slow, so it is asked about single instants only on the days when the clocks change.
  const midnights = new Map<number, number>();
  const atMidnight = (day: number): number =>
    midnights.get(day) ?? (midnights.set(day, iana.offset(day * DAY_MS)), atMidnight(day));
  return (instant) => {
    const day = Math.floor(instant / DAY_MS);
    return (atMidnight(day) === atMidnight(day + 1) ? atMidnight(day) : iana.offset(instant)) * 60_000;
  };
}

/** The zone that a heading such as `Date/Time CET/CEST` names. */
export const zoneIn = (heading: string): string | undefined =>
  /(?<![a-z])((UTC|GMT)( ?[+-]\d[\d:]*)?|CET|EET|SNT)(?![a-z])/i.exec(
    heading.replace(/(?<=[a-z])(?=[A-Z])/g, ' '),
  )?.[1];

/** When a wall clock shows a time: never in the hour that spring skips, and twice in the one that autumn repeats. */
export function instantsOf(wall: number, offsetRule: OffsetRule): number[] {
  const [before, after] = [offsetRule(wall - DAY_MS), offsetRule(wall + DAY_MS)];
  if (before === after) return [wall - before];
  return [wall - before, wall - after].filter((instant) => instant + offsetRule(instant) === wall);
}
