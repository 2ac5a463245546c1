import t from 'tap';
import { seriesIdsOf } from '#src/documents/series-ids.js';

t.test('different series that want one id get numbers, within 35 characters', async (t) => {
  const id = 'x'.repeat(35);
  const offers = Array.from({ length: 120 }, (_, index) => ({
    id,
    series: { key: `key ${index}` },
    fields: {},
  }));
  const ids = [...seriesIdsOf(offers, false).values()];
  t.strictSame([ids[0], ids[1], ids[119]], [id, `${'x'.repeat(33)}~2`, `${'x'.repeat(31)}~120`]);
  t.equal(new Set(ids).size, 120);
});

t.test('a series that returns to an earlier BRP gets its earlier id again', async (t) => {
  const offers = ['a', 'b', 'a'].map((Party) => ({ id: 'mga', series: { key: 'mga' }, fields: { Party } }));
  t.strictSame([...seriesIdsOf(offers, true).values()], ['mga', 'mga~2', 'mga']);
});
