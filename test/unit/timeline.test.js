import fc from 'fast-check';
import t from 'tap';
import { follow, slices, spansOf, valueAt } from '#src/time/timeline.js';
import { holds } from '../support/property.js';

const dated = (from, to, value) => ({ from, to, value });
const retailer = [dated(0, 10, 're1'), dated(10, 20, 're2')];

t.test('a timeline has one value at a time', async (t) => {
  t.strictSame(
    [9, 10, 20].map((it) => valueAt(retailer, it)),
    ['re1', 're2', undefined],
  );
  t.equal(valueAt([dated(0, 9, 'first'), dated(0, 9, 'second')], 4), 'first');
  t.strictSame(spansOf(retailer, 're2'), [dated(10, 20, 're2')]);
});

t.test("a retailer's BRP counts only while it is the retailer", async (t) => {
  const brps = { re1: [dated(0, 5, 'a'), dated(5, 30, 'b')], re2: [dated(0, 10, 'c'), dated(15, 30, 'd')] };
  t.strictSame(
    follow(retailer, (it) => brps[it]),
    [dated(0, 5, 'a'), dated(5, 10, 'b'), dated(15, 20, 'd')],
  );
});

t.test('a span is cut wherever a relation changes', async (t) => {
  t.strictSame(slices({ from: 8, to: 14 }, { retailer, brp: [dated(12, 99, 'a')] }), [
    { span: { from: 8, to: 10 }, retailer: 're1', brp: undefined },
    { span: { from: 10, to: 12 }, retailer: 're2', brp: undefined },
    { span: { from: 12, to: 14 }, retailer: 're2', brp: 'a' },
  ]);
  t.strictSame(slices({ from: 8, to: 8 }, { retailer }), []);
  const anyTimeline = fc.array(fc.record({ from: fc.nat(20), to: fc.nat(20), value: fc.nat(3) }), {
    maxLength: 4,
  });
  holds(t, 'each quarter is in one slice, with its own values', [anyTimeline, anyTimeline], (a, b) => {
    const sliced = slices({ from: 3, to: 17 }, { a, b }).flatMap((it) =>
      Array(it.span.to - it.span.from).fill([it.a, it.b]),
    );
    const direct = Array.from({ length: 14 }, (_, index) => [valueAt(a, 3 + index), valueAt(b, 3 + index)]);
    return JSON.stringify(sliced) === JSON.stringify(direct);
  });
});
