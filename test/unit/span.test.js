import fc from 'fast-check';
import t from 'tap';
import {
  clip,
  contains,
  hull,
  overlaps,
  quarterAt,
  runsOf,
  subtract,
  union,
  wholeHours,
} from '#src/time/span.js';
import { holds } from '../support/property.js';

const span = (from, to) => ({ from, to });
const anySpan = fc.tuple(fc.nat(30), fc.nat(30)).map((ends) => span(...ends));
const anySpans = fc.array(anySpan, { maxLength: 6 });
const ALL = Array.from({ length: 31 }, (_, quarter) => quarter);
const quartersOf = (spans) => ALL.filter((it) => spans.some(({ from, to }) => from <= it && it < to));
const isTidy = (spans) => spans.every(({ from, to }, i) => from < to && (i === 0 || spans[i - 1].to < from));

t.test('a span holds its start and not its end', async (t) => {
  t.strictSame([0, 899_999, 900_000].map(quarterAt), [0, 0, 1]);
  t.equal(overlaps(span(0, 4), span(3, 8)), true);
  t.equal(overlaps(span(0, 4), span(4, 8)), false);
  t.equal(contains(span(0, 4), span(0, 4)), true);
  t.equal(contains(span(0, 4), span(0, 5)), false);
  t.equal(contains(span(1, 4), span(0, 4)), false);
});

t.test('spans are widened, joined and cut', async (t) => {
  t.strictSame([span(5, 9), span(4, 8)].map(wholeHours), [span(4, 12), span(4, 8)]);
  t.strictSame(hull([span(8, 9), span(2, 3)]), span(2, 9));
  t.strictSame(union([span(4, 6), span(9, 9), span(0, 4), span(7, 8)]), [span(0, 6), span(7, 8)]);
  t.strictSame(subtract([span(0, 10)], [span(2, 3), span(8, 12)]), [span(0, 2), span(3, 8)]);
  t.strictSame(clip([span(0, 2), span(1, 5), span(7, 20)], span(2, 9)), [span(2, 5), span(7, 9)]);
  t.strictSame(
    runsOf(span(10, 15), (index) => index !== 2),
    [span(10, 12), span(13, 15)],
  );
});

t.test('operations on spans agree with the same on sets of quarters', async (t) => {
  holds(t, 'union', [anySpans], (spans) => {
    const joined = union(spans);
    return isTidy(joined) && `${quartersOf(joined)}` === `${quartersOf(spans)}`;
  });
  holds(t, 'subtract', [anySpans, anySpans], (spans, holes) => {
    const rest = subtract(spans, holes);
    const removed = quartersOf(holes);
    return (
      isTidy(rest) && `${quartersOf(rest)}` === `${quartersOf(spans).filter((it) => !removed.includes(it))}`
    );
  });
  holds(t, 'union leaves its input alone', [anySpans], (spans) => {
    const before = JSON.stringify(spans);
    union(spans);
    return JSON.stringify(spans) === before;
  });
});
