// What /versions does when a day has more versions than it looks for.
import t from 'tap';
import { read } from '../infs/support/ask.js';
import { HOUR, days } from '../infs/support/time.js';
import { start } from '../support/mock.js';
import { column } from '../support/readings.js';
import { sandboxWith, versions } from '../support/realism.js';
import { mbas } from '../support/reports.js';

const mock = await start(t);
const DAY = '2025-11-09';
const iso = (ms) => new Date(ms).toISOString().replace('.000', '');

/** The day's imbalance prices come hour by hour. From D+3 on, a scenario then corrects them `count` times. */
async function corrected(realism, count) {
  const times = Array.from({ length: count }, (_, i) => iso(Date.parse('2025-11-12T00:00Z') + i * HOUR));
  const filter = { BusinessType: 'Z74', MBA: 'NO1' };
  const data = times.map((visibleFrom, value) => ({
    dataFlow: 'REP',
    filter,
    period: DAY,
    value,
    visibleFrom,
  }));
  const box = await sandboxWith(mock, realism, '2025-11-09T00:00Z', { data });
  return { box, times, view: await versions(box, 'REP', 'price/NO1/Z74/EUR', DAY) };
}

t.test('below 100 versions, each change is a version', async (t) => {
  const { view, times } = await corrected(['publication'], 75);
  // An hour's prices come one hour after it has ended.
  const hourly = Array.from({ length: 24 }, (_, i) => iso(Date.parse('2025-11-09T01:00Z') + i * HOUR));
  t.strictSame(
    view.versions.map(({ time }) => time),
    [...hourly, ...times],
  );
  t.equal(view.isComplete, true);
});

t.test(
  'past that, changes are merged, and each version is still what a client gets at its time',
  async (t) => {
    const { box, view, times } = await corrected(['publication'], 110);
    t.equal(view.isComplete, false);
    const merged = view.versions.slice(0, -times.length);
    t.ok(merged.length > 0 && merged.length < 24, `24 arrivals became ${merged.length}`);
    t.equal(
      merged.reduce((total, { added }) => total + added, 0),
      96,
      'no value is lost',
    );
    t.strictSame(
      view.versions.slice(merged.length).map(({ time }) => time),
      times,
      'nor any change of `data`',
    );
    const changes = { BusinessType: 'Z74', MBA: mbas.NO1, TimeInterval: days(DAY), TimeResolution: 'PT15M' };
    for (const { time, values } of [...merged, view.versions.at(-1)]) {
      await box.clock.set(time);
      const [series] = await read(box, 'brp1', 'REP', changes);
      t.strictSame(
        values.filter((value) => value !== null),
        column(series, 'Price').map((cents) => cents / 100),
      );
    }
  },
);

t.test('changes of `data` alone are never merged, however many', async (t) => {
  const { view, times } = await corrected([], 110);
  t.strictSame(
    view.versions.slice(1).map(({ time }) => time),
    times,
  );
  t.equal(view.versions.at(-1).total, 109);
});
