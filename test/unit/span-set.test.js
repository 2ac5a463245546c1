import fc from 'fast-check';
import t from 'tap';
import { SpanSet } from '#src/time/span-set.js';
import { holds } from '../support/property.js';

const anySpan = fc
  .tuple(fc.nat(2000), fc.integer({ min: 1, max: 600 }))
  .map(([from, length]) => ({ from, to: from + length }));
const inOrder = (spans) => JSON.stringify(spans.toSorted((a, b) => a.from - b.from));

t.test('a set finds each span that shares a quarter with another, once', async (t) => {
  holds(t, 'as a plain search does', [fc.array(anySpan, { maxLength: 30 })], (spans) => {
    const [set, added] = [new SpanSet(), []];
    return spans.every((span) => {
      const expected = added.filter(({ from, to }) => from < span.to && span.from < to);
      const found = set.overlapping(span);
      if (expected.length === 0) {
        set.add(span);
        added.push(span);
      }
      return inOrder(found) === inOrder(expected);
    });
  });
});
