import fc from 'fast-check';
import t from 'tap';
import { atHour, dateOf, dayOf, daySpan, daysIn, midnight, offsetAt, weekdayOf } from '#src/time/cet.js';
import { RESOLUTIONS, countPeriods, expand, parseResolution } from '#src/time/resolution.js';
import { holds } from '../support/property.js';
import { quarter, spanOf } from './quarters.js';

const day = (date) => Date.parse(date) / 86_400_000;
const anyQuarter = fc.integer({ min: quarter('2000-01-01T00:00Z'), max: quarter('2100-01-01T00:00Z') });

t.test('the clocks change at 01:00 UTC on the last Sundays of March and October', async (t) => {
  for (const [time, before, after] of [
    ['2025-03-30T01:00Z', 4, 8],
    ['2025-10-26T01:00Z', 8, 4],
    ['2024-03-31T01:00Z', 4, 8],
    ['2026-10-25T01:00Z', 8, 4],
  ])
    t.strictSame([offsetAt(quarter(time) - 1), offsetAt(quarter(time))], [before, after], time);
});

t.test('a day has 23, 24 or 25 hours', async (t) => {
  t.strictSame(daySpan(day('2025-03-30')), spanOf('2025-03-29T23:00Z/2025-03-30T22:00Z'));
  t.strictSame(daySpan(day('2025-07-01')), spanOf('2025-06-30T22:00Z/2025-07-01T22:00Z'));
  t.strictSame(daySpan(day('2025-10-26')), spanOf('2025-10-25T22:00Z/2025-10-26T23:00Z'));
  t.equal(midnight('2025-01-01'), quarter('2024-12-31T23:00Z'));
  t.equal(atHour(day('2025-03-30'), 12), quarter('2025-03-30T10:00Z'));
  t.equal(atHour(day('2025-10-26'), 12), quarter('2025-10-26T11:00Z'));
  t.strictSame(['2025-11-10', '2025-11-16'].map(day).map(weekdayOf), [0, 6]);
  t.strictSame(daysIn(spanOf('2025-06-30T21:45Z/2025-07-01T22:00Z')).map(dateOf), [
    '2025-06-30',
    '2025-07-01',
  ]);
  t.strictSame(daysIn({ from: 5, to: 5 }), []);
});

t.test("the date agrees with Intl's for Stockholm", async (t) => {
  const stockholm = new Intl.DateTimeFormat('sv-SE', { timeZone: 'Europe/Stockholm' });
  holds(t, 'on both sides of midnight', [anyQuarter], (it) => {
    const { from, to } = daySpan(dayOf(it));
    return [it, from - 1, from, to - 1, to].every(
      (each) => dateOf(dayOf(each)) === stockholm.format(each * 900_000),
    );
  });
});

t.test('a span is widened to whole periods in CET/CEST', async (t) => {
  const sunday = spanOf('2025-10-26T10:15Z/2025-10-26T10:30Z');
  for (const [resolution, interval] of [
    ['PT15M', '2025-10-26T10:15Z/2025-10-26T10:30Z'],
    ['PT1H', '2025-10-26T10:00Z/2025-10-26T11:00Z'],
    ['P1D', '2025-10-25T22:00Z/2025-10-26T23:00Z'],
    ['P7D', '2025-10-19T22:00Z/2025-10-26T23:00Z'],
    ['P1M', '2025-09-30T22:00Z/2025-10-31T23:00Z'],
    ['P1Y', '2024-12-31T23:00Z/2025-12-31T23:00Z'],
  ])
    t.strictSame(expand(sunday, resolution), spanOf(interval), resolution);
  holds(
    t,
    'one quarter becomes one period, and no more',
    [anyQuarter, fc.constantFrom(...RESOLUTIONS)],
    (from, resolution) => {
      const period = expand({ from, to: from + 1 }, resolution);
      return (
        period.from <= from &&
        from < period.to &&
        countPeriods(period, resolution) === 1 &&
        countPeriods({ from: period.from - 1, to: period.to + 1 }, resolution) === 3
      );
    },
  );
});

t.test('the leap year 2024 touches 53 weeks', async (t) => {
  const year = spanOf('2023-12-31T23:00Z/2024-12-31T23:00Z');
  t.strictSame(
    ['PT15M', 'PT1H', 'P1D', 'P7D', 'P1M', 'P1Y'].map((resolution) => countPeriods(year, resolution)),
    [35_136, 8784, 366, 53, 12, 1],
  );
  t.strictSame(['PT60M', 'P1D', 'PT30M', 'pt1h'].map(parseResolution), ['PT1H', 'P1D', undefined, undefined]);
});
