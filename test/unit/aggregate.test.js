import t from 'tap';
import { aggregate, countPositions } from '#src/settlement/aggregate.js';
import { quarter, spanOf } from './quarters.js';

/** The columns of each Period, for a series whose value at a quarter is `valueAt(quarter)`. */
async function totals(valueAt, combines, resolution, ...intervals) {
  const read = ({ span }) =>
    Array.from({ length: span.to - span.from }, (_, index) => valueAt(span.from + index));
  const reading = { measures: combines.map((combine) => ({ combine, read })), spans: intervals.map(spanOf) };
  const [periods] = await aggregate(
    { seed: 1, realism: new Set(), totals: new Map() },
    [reading],
    resolution,
  );
  return periods.map(({ columns }) => columns.map((column) => [...column]));
}

t.test('quarters are summed, netted apart or averaged', async (t) => {
  const values = [10, -4, 3, 1, -1, -1, NaN, -4];
  const valueAt = (it) => values[it - quarter('2025-11-09T00:00Z')];
  const hours = '2025-11-09T00:00Z/2025-11-09T02:00Z';
  t.strictSame(await totals(valueAt, ['sum', 'surplus', 'deficit'], 'PT1H', hours), [
    [
      [10, -6],
      [14, 0],
      [4, 6],
    ],
  ]);
  t.strictSame(
    await totals(valueAt, ['mean'], 'PT1H', '2025-11-09T00:00Z/2025-11-09T01:00Z'),
    [[[3]]],
    '2.5 is rounded',
  );
  t.strictSame(await totals(valueAt, ['sum'], 'PT15M', hours), [[[10, -4, 3, 1, -1, -1, 0, -4]]]);
});

t.test('days, months and years have their own lengths', async (t) => {
  const count = async (...period) => (await totals(() => 1, ['sum'], ...period))[0][0];
  t.strictSame(await count('P1D', '2025-10-24T22:00Z/2025-10-27T23:00Z'), [96, 100, 96]);
  t.strictSame(await count('P1M', '2024-01-31T23:00Z/2024-03-31T22:00Z'), [29 * 96, 31 * 96 - 4]);
  t.strictSame(await count('P1Y', '2023-12-30T23:00Z/2024-12-31T23:00Z'), [96, 366 * 96]);
  t.strictSame(await count('P7D', '2025-01-05T23:00Z/2025-03-16T23:00Z'), Array(10).fill(7 * 96));
});

t.test('a gap starts a new Period, unless whole periods close it', async (t) => {
  const intervals = ['2025-11-09T00:00Z/2025-11-09T01:00Z', '2025-11-09T03:00Z/2025-11-09T03:30Z'];
  t.strictSame(await totals(() => 5, ['sum'], 'PT1H', ...intervals), [[[20]], [[10]]]);
  t.strictSame(await totals(() => 5, ['sum', 'mean'], 'P1D', ...intervals), [[[30], [5]]]);
  t.strictSame(
    ['PT15M', 'PT1H', 'P1D'].map((it) => countPositions(intervals.map(spanOf), it)),
    [6, 2, 1],
  );
});
