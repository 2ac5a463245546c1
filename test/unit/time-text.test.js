import fc from 'fast-check';
import t from 'tap';
import { parsePeriod } from '#src/scenario/period.js';
import { addDuration, parseDuration } from '#src/time/duration.js';
import {
  formatMilliseconds,
  formatSeconds,
  formatSpan,
  parseInstant,
  parseInterval,
  parseUtc,
} from '#src/time/iso.js';
import { holds } from '../support/property.js';
import { spanOf } from './quarters.js';

const NINE = Date.UTC(2025, 10, 10, 9);

t.test('an instant needs its zone, and a date is midnight in CET/CEST', async (t) => {
  for (const [text, ms] of [
    ['2025-11-10T09:00Z', NINE],
    ['2025-11-10 09:00:00Z', NINE],
    ['2025-11-10T09:00:00.250Z', NINE + 250],
    ['2025-11-10T11:00:00+02:00', NINE],
    ['2025-11-10T08:00:00-0100', NINE],
    ['2025-11-10', Date.UTC(2025, 10, 9, 23)],
    ['2025-07-01', Date.UTC(2025, 5, 30, 22)],
    ['2024-02-29T00:00Z', Date.UTC(2024, 1, 29)],
  ])
    t.equal(parseInstant(text), ms, text);
  for (const text of [
    '',
    '2025-11-10T09:00',
    '2025-02-29',
    '2025-13-01',
    '2025-11-10T25:00Z',
    '1999-12-31',
    '2101-01-01',
  ])
    t.equal(parseInstant(text), undefined, `"${text}" is refused`);
});

t.test('documents take only UTC, and an interval runs forward', async (t) => {
  for (const text of ['2025-11-10', '2025-11-10T09:00+00:00', '2025-11-10 09:00Z'])
    t.equal(parseUtc(text), undefined, text);
  const [nine, ten] = ['2025-11-10T09:00Z', '2025-11-10T10:00Z'];
  t.strictSame(parseInterval(`${nine}/${ten}`), [NINE, NINE + 3_600_000]);
  for (const text of [nine, `${nine}/${nine}`, `${ten}/${nine}`, `${nine}/${ten}/${ten}`, `${nine}/PT1H`])
    t.equal(parseInterval(text), undefined, text);
  t.equal(formatSpan(spanOf(`${nine}/${ten}`)), `${nine}/${ten}`);
  const anyTime = fc.integer({ min: Date.UTC(2000, 0, 1), max: Date.UTC(2100, 11, 31) });
  holds(
    t,
    'a written time reads back, to the second',
    [anyTime],
    (ms) => parseUtc(formatSeconds(ms)) === ms - (ms % 1000),
  );
  holds(
    t,
    'and is what Date writes',
    [anyTime],
    (ms) => formatMilliseconds(ms) === new Date(ms).toISOString(),
  );
});

t.test("a scenario's period is a day or an interval, widened to quarters", async (t) => {
  t.strictSame(parsePeriod('2025-10-26'), spanOf('2025-10-25T22:00Z/2025-10-26T23:00Z'));
  t.strictSame(parsePeriod('2025-01-01/2025-01-03'), spanOf('2024-12-31T23:00Z/2025-01-02T23:00Z'));
  t.strictSame(
    parsePeriod('2025-01-01T10:14Z/2025-01-01T10:16Z'),
    spanOf('2025-01-01T10:00Z/2025-01-01T10:30Z'),
  );
  t.equal(parsePeriod('2025-01-01T10:00Z'), undefined);
});

t.test('durations', async (t) => {
  for (const [text, ms] of [
    ['200ms', 200],
    ['1.5s', 1500],
    ['90 m', 5_400_000],
    ['2h', 7_200_000],
    ['P2D', 172_800_000],
    ['PT1H30M', 5_400_000],
    ['0s', 0],
  ])
    t.equal(parseDuration(text), ms, text);
  for (const text of ['', '5', 'P', 'PT', '-5s', '-P1D', 'P-1D', '1w', '1,5s'])
    t.equal(parseDuration(text), undefined, `"${text}" is refused`);
  t.equal(addDuration(Date.UTC(2024, 0, 31), 'P1M'), Date.UTC(2024, 1, 29), 'a month follows the calendar');
  t.equal(
    addDuration(Date.UTC(2025, 9, 26), 'P1D'),
    Date.UTC(2025, 9, 27),
    'a day is 24 hours when the clocks change',
  );
  t.equal(addDuration(0, 'soon'), undefined);
});
