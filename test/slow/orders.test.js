import t from 'tap';
import { smtpTo } from '../channels/support.js';
import { folder, start } from '../support/mock.js';
import { INPUTS, ORDERS, valueOf } from '../support/orders.js';

// What each order costs is compared in the benchmark: npm run bench -- orders.
const COUNT = 400;

const mock = await start(t, { smtpPort: 0, stateDir: folder(t) });
const smtp = await smtpTo(t, mock.smtpUrl);

for (const [name, { of, cannotHaveGaps }] of Object.entries(INPUTS)) {
  t.test(`${name} give the same in any order`, async (t) => {
    for (const [order, slotsOf] of Object.entries(ORDERS)) {
      const hasGaps = order.startsWith('gapped');
      if (hasGaps && cannotHaveGaps) continue;
      await mock.reset();
      const slots = slotsOf(COUNT);
      const { send, read } = of(slots);
      t.equal(await send(mock, smtp), 'accepted', order);
      const expected = slots.toSorted((a, b) => a - b).map((slot) => [slot, valueOf(slot)]);
      if (read) t.strictSame(await read(mock), expected, `${order}, read back`);
    }
  });
}

t.test('a period that repeats another is found wherever it stands', async (t) => {
  for (const name of ['Periods of a trade', 'Series of a trade', 'Periods for the transparency platform'])
    for (const [order, slotsOf] of Object.entries(ORDERS)) {
      const slots = slotsOf(COUNT);
      t.match(
        await INPUTS[name].of([...slots, slots[7]]).send(mock),
        /already has values|overlaps another/,
        `${name}, ${order}`,
      );
    }
});

t.test('a message that changes one entry of many periods again and again is refused', async (t) => {
  const slots = Array.from({ length: 7 }, () => ORDERS.gapped(1000)).flat();
  t.match(
    await INPUTS['Periods of consumption structure'].of(slots).send(mock),
    /too many periods.*Send it in parts/,
  );
});
