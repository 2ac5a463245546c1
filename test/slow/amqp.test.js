import t from 'tap';
import { transactedSession } from '../channels/amqp-transactions.js';
import { MB, REPLY, amqpTo, entriesOf, lastEntry, startWith } from '../channels/support.js';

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

t.test('open transactions hold 1,000 messages', async (t) => {
  const mock = await startAmqp(t);
  const session = transactedSession(await amqpTo(t, mock.amqpUrl));
  const id = await session.declare();
  const outcomes = [];
  for (let sent = 0; sent <= 1000; sent++) outcomes.push(await session.send(id, '<a/>'));
  t.strictSame(outcomes, [...Array(1000).fill('accepted'), 'amqp:resource-limit-exceeded']);
  t.match((await lastEntry(mock)).explanation, /1000 messages that are not committed/);
  t.equal(await session.commit(id), 'amqp:transaction:rollback');
});

t.test('open transactions share 256 MB with other transfers, and give it back', async (t) => {
  const mock = await startAmqp(t);
  const session = transactedSession(await amqpTo(t, mock.amqpUrl));
  const [id, body] = [await session.declare(), Buffer.alloc(40 * MB)];
  for (let sent = 0; sent < 5; sent++) t.equal(await session.send(id, body), 'accepted');
  // A message counts twice while its frames are joined.
  t.equal(await (await amqpTo(t, mock.amqpUrl)).send(body), 'amqp:resource-limit-exceeded');
  t.match((await lastEntry(mock)).explanation, /256 MB/);
  await session.rollBack(id);
  t.equal(await session.send(await session.declare(), body), 'accepted');
});

t.test('a reply queue keeps the latest 1,000', async (t) => {
  const amqp = await amqpTo(t, (await startAmqp(t)).amqpUrl);
  for (let id = 1; id <= 1002; id++) await amqp.send('<a/>', {}, { correlation_id: id });
  t.equal((await amqp.listen(REPLY).next()).message.correlation_id, 3);
});
