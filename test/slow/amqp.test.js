import t from 'tap';
import { MB, amqpTo, entriesOf, startWith } from '../channels/support.js';

const startAmqp = (t, options) => startWith(t, { amqpPort: 0, ...options });

t.test('more than 50 MB is refused', async (t) => {
  const mock = await startAmqp(t);
  for (const size of [50 * MB + 1, 52 * MB])
    t.equal(
      await (await amqpTo(t, mock.amqpUrl)).send(Buffer.alloc(size, 'x')),
      'amqp:link:message-size-exceeded',
    );
  t.strictSame(
    (await entriesOf(mock)).map(({ outcome }) => outcome),
    ['Too large', 'Too large'],
  );
});
