import { mock as nodeMock } from 'node:test';
import t from 'tap';
import { Transactions } from '#src/channels/amqp/transactions.js';
import { MemoryBudget } from '#src/input/memory-budget.js';
import { matches } from '../support/match.js';
import { transactedSession } from './amqp-transactions.js';
import {
  REPLY,
  amqpTo,
  documentOf,
  entriesOf,
  entryWith,
  lastEntry,
  startWith,
  statusOf,
  until,
} from './support.js';

const mock = await startWith(t, { amqpPort: 0 });
const ROLLED_BACK = 'amqp:transaction:rollback';
const report = (box) => documentOf(box, 'BTRI', 'brp1');
const outcomesOf = async (box) => (await entriesOf(box)).map(({ outcome }) => outcome);

async function begin(t, scenario) {
  const box = await mock.sandbox(scenario);
  const amqp = await amqpTo(t, box.amqpUrl);
  const session = transactedSession(amqp);
  return { box, amqp, session, id: await session.declare() };
}

t.test('messages are processed at the commit, in order, and a transaction ends once', async (t) => {
  const { box, session, id } = await begin(t);
  for (const body of [await report(box), '<a/>']) t.equal(await session.send(id, body), 'accepted');
  t.strictSame([await entriesOf(box), await box.mailbox('brp1')], [[], []]);
  t.equal(await session.commit(id), 'accepted');
  t.strictSame(await outcomesOf(box), ['MESSAGE_RECEIVED', 'UNRESOLVED_DATA_FLOW']);
  t.equal(await session.commit(id), 'amqp:transaction:unknown-id');
  t.equal(await session.send(id, '<a/>'), 'amqp:transaction:unknown-id');
  matches(t, await lastEntry(box), { outcome: 'Not taken', explanation: /not open/ });
});

t.test('what is not committed is dropped, and the journal says why', async (t) => {
  for (const [leave, explanation] of [
    [({ session, id }) => session.rollBack(id), /rolled a transaction back, so its message was not/],
    [({ session }) => session.coordinator.close(), /without committing/],
    [({ session }) => session.coordinator.session.close(), /without committing/],
    [({ amqp }) => amqp.connection.socket.destroy(), /without committing/],
  ]) {
    const open = await begin(t);
    await open.session.send(open.id, await report(open.box));
    await leave(open);
    matches(t, await entryWith(open.box, 'Not taken'), { id: 1, user: 'brp1', explanation });
    t.strictSame(await open.box.mailbox('brp1'), []);
  }
});

t.test('a message that is accepted in a transaction leaves its queue at the commit', async (t) => {
  const { box, amqp, session, id } = await begin(t);
  await amqp.send(await report(box));
  const inbox = amqp.listen();
  const stateOf = async () => (await box.mailbox('brp1'))[0].delivery.state;
  const accept = async (transaction) => {
    const { delivery, message } = await inbox.next();
    session.accept(transaction, delivery);
    // The disposition goes out on the next tick.
    await new Promise(setImmediate);
    return message.delivery_count ?? 0;
  };
  t.equal(await accept(id), 0);
  t.equal(await session.rollBack(id), 'accepted');
  const second = await session.declare();
  t.equal(await accept(second), 1);
  t.equal(await stateOf(), 'pending');
  t.equal(await session.commit(second), 'accepted');
  t.equal(await stateOf(), 'delivered');
  t.strictSame(await outcomesOf(box), ['MESSAGE_RECEIVED']);
});

t.test('a refused message fails the commit', async (t) => {
  const { box, session, id } = await begin(t);
  await session.send(id, await report(box));
  t.equal(await session.send(id, { a: 1 }), 'amqp:decode-error');
  t.equal(await session.commit(id), ROLLED_BACK);
  t.strictSame([await outcomesOf(box), await box.mailbox('brp1')], [['NOT_VALID_DATA_FLOW'], []]);
});

t.test('a rule fails the commit by its first message, and a later one on the reply queue', async (t) => {
  const rules = [{ when: { dataFlow: 'BITI' }, respond: { fault: 'TechnicalIssue' } }];
  const { box, amqp, session, id } = await begin(t, { rules });
  const [failing, passing] = [await documentOf(box, 'BITI', 'brp1'), await report(box)];
  for (const body of [failing, passing]) await session.send(id, body);
  t.equal(await session.commit(id), ROLLED_BACK);
  t.strictSame([await outcomesOf(box), await box.mailbox('brp1')], [['TechnicalIssue'], []]);

  const second = await session.declare();
  for (const body of [passing, failing]) await session.send(second, body);
  t.equal(await session.commit(second), 'accepted');
  const { received } = amqp.listen(REPLY);
  await until(() => received.length === 2);
  t.strictSame(received.map(statusOf), ['RECEIVED', 'FAILED']);
});

t.test('a reset rolls back a transaction that has sent something, and no other', async (t) => {
  const { box, session, id } = await begin(t);
  const empty = await session.declare();
  await session.send(id, await report(box));
  await box.reset();
  t.equal(await session.commit(id), ROLLED_BACK);
  t.strictSame([await entriesOf(box), await box.mailbox('brp1')], [[], []]);
  await session.send(empty, await report(box));
  t.equal(await session.commit(empty), 'accepted');
  t.strictSame(await outcomesOf(box), ['MESSAGE_RECEIVED']);
});

t.test('a distributed transaction is refused, and so is the 101st open one', async (t) => {
  const { box, session } = await begin(t);
  t.equal(await session.declare(Buffer.from('global')), 'amqp:not-implemented');
  matches(t, await lastEntry(box), { explanation: /XA/ });
  for (let count = 1; count < 100; count++) await session.declare();
  t.equal(await session.declare(), 'amqp:resource-limit-exceeded');
  matches(t, await lastEntry(box), { id: 2, explanation: /100 open transactions/ });
});

t.test('a transaction fails 5 minutes after its first message, or past 10,000 received ones', async (t) => {
  const said = [];
  const gateway = { budget: new MemoryBudget(), explain: (client, outcome, text) => said.push(text) };
  const transactions = new Transactions(gateway, {});
  const [slow, empty, large] = [1, 2, 3].map(() => transactions.declare());
  nodeMock.timers.enable({ apis: ['setTimeout'] });
  transactions.addMessage(slow, { bytes: Buffer.from('<a/>') });
  nodeMock.timers.tick(5 * 60_000);
  nodeMock.timers.reset();
  const ends = [];
  for (let count = 0; count < 10_002; count++) transactions.addRetirement(large, (it) => ends.push(it));
  const conditions = [];
  for (const id of [slow, empty, large])
    conditions.push((await transactions.commit(id, async () => true))?.condition);
  t.strictSame(conditions, ['amqp:transaction:timeout', undefined, ROLLED_BACK]);
  t.strictSame(ends, Array(10_002).fill(false));
  matches(t, said, [/within 5 minutes/, /received 10000 messages/]);
});
