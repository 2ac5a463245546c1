import fc from 'fast-check';
import { DateTime } from 'luxon';
import t from 'tap';
import { instantsOf, offsetRuleOf, zoneIn } from '#src/time/wall-clock.js';
import { parseWrittenTime } from '#src/time/written-time.js';
import { holds } from '../support/property.js';

t.test('times as people write them', async (t) => {
  for (const text of [
    '2025-11-24T13:15',
    '2025/11/24 13:15:00.000',
    '24.11.2025/13:15',
    '24.11.25 klo 13.15',
    '24. 11. 2025, 13:15',
    '24-11-2025 13:15',
    '11/24/25 1:15\u202fPM',
    '24-Nov-25 13:15',
    '24. november 2025 kl. 13.15',
    '24/11/2025 13:15:00 - 24/11/2025 13:30:00',
    '202511241315',
    '45985,55208',
  ]) {
    const { wall, offsetMs } = parseWrittenTime(text) ?? {};
    t.strictSame(
      [wall?.['day-first'] ?? wall?.['month-first'], offsetMs],
      [Date.UTC(2025, 10, 24, 13, 15), undefined],
      text,
    );
  }
  for (const [zone, hours] of Object.entries({
    Z: 0,
    '+02': 2,
    ' +0100': 1,
    '-03:30': -3.5,
    ' CEST': 2,
    ' -05:00': -5,
  }))
    t.equal(parseWrittenTime(`2025-11-24 13:15${zone}`).offsetMs, hours * 3_600_000, zone);
  for (const text of [
    '30.2.2025',
    '11.24.2025',
    '25-11-09',
    '1999-12-31',
    '2025-11-24 25:00',
    '2025-11-24 10:00 PST',
    '1.5',
    '',
  ])
    t.equal(parseWrittenTime(text), undefined, text);
});

t.test('the zone in a heading', async (t) => {
  t.strictSame(['Date/Time CET/CEST', 'HourUTC', 'time_utc', 'Tid (UTC+1)', 'Sheet', 'Outcome'].map(zoneIn), [
    'CET',
    'UTC',
    'utc',
    'UTC+1',
    undefined,
    undefined,
  ]);
});

const nearChanges = fc
  .tuple(fc.constantFrom('2025-03-30', '2025-10-26', '2026-07-01'), fc.integer({ min: -20, max: 20 }))
  .map(([day, quarters]) => Date.parse(day) + quarters * 900_000);
const zones = fc.constantFrom('Europe/Helsinki', 'Europe/Oslo', 'Europe/London');
holds(t, 'a wall clock is read as the zone database reads it', [nearChanges, zones], (instant, zone) => {
  const local = DateTime.fromMillis(instant, { zone });
  const expected = local.getPossibleOffsets().map((each) => each.toMillis());
  return String(instantsOf(instant + local.offset * 60_000, offsetRuleOf(zone))) === String(expected.sort());
});
