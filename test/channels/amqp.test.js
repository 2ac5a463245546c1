import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import rhea from 'rhea';
import t from 'tap';
import { parse } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { folder } from '../support/mock.js';
import {
  EDX,
  INBOX,
  MB,
  OUTBOX,
  amqpTo,
  documentOf,
  entriesOf,
  entryWith,
  lastEntry,
  reasonsOf,
  startWith,
  until,
  withChannels,
} from './support.js';

const startAmqp = (t, options) => startWith(t, { amqpPort: 0, ...options });
const report = async (mock) => Buffer.from(await documentOf(mock, 'BTRI', 'brp1'));
const deliveryOf = async (mock) => (await mock.mailbox('brp1'))[0].delivery;
const stateBecomes = (mock, state) => until(async () => (await deliveryOf(mock)).state === state);

t.test('a report goes to the outbox, and its acknowledgement comes to the inbox', async (t) => {
  const mock = await startAmqp(t, {
    scenario: withChannels('brp1', { preferred: 'amqp', amqp: { endpointCode: '44V-MY-ENDPOINT1' } }),
  });
  const amqp = await amqpTo(t, mock.amqpUrl);
  t.equal(await amqp.send(await report(mock), EDX, { correlation_id: 'c-1' }), 'accepted');
  const entry = await lastEntry(mock);
  matches(t, entry, {
    channel: 'amqp',
    user: 'brp1',
    dataFlow: 'BTRI',
    acknowledgement: 'accepted',
    findings: { length: 0 },
  });

  const reply = await amqp.listen('edx.endpoint.reply').next();
  matches(t, reply.message, {
    correlation_id: 'c-1',
    application_properties: { messageID: entry.messageId, baMessageID: 'mine-1' },
  });
  const { message, delivery } = await amqp.listen().next();
  const [copy] = await mock.mailbox('brp1');
  t.equal(String(message.body.content), copy.content);
  t.equal(parse(copy.content).ReceivingDocumentIdentification.v, entry.documentId);
  matches(t, message.application_properties, {
    businessType: 'ACK',
    baMessageID: copy.id,
    senderCode: '44V000000000028C',
    receiverCode: '44V-MY-ENDPOINT1',
  });
  t.strictSame(copy.delivery, { channel: 'amqp', state: 'pending', attempts: [] });
  delivery.accept();
  await stateBecomes(mock, 'delivered');
});

t.test('the body may be data sections, bytes or text', async (t) => {
  const mock = await startAmqp(t);
  const amqp = await amqpTo(t, mock.amqpUrl);
  const bodies = [
    (bytes) => rhea.message.data_sections([bytes.subarray(0, 99), bytes.subarray(99)]),
    (bytes) => rhea.types.wrap_binary(bytes),
    (bytes) => `\uFEFF${bytes}`,
    (bytes) => Buffer.from(`\uFEFF${bytes}<!--${' '.repeat(MB)}-->`, 'utf16le'),
  ];
  for (const bodyOf of bodies) {
    t.equal(await amqp.send(bodyOf(await report(mock))), 'accepted');
    matches(t, await lastEntry(mock), { acknowledgement: 'accepted' });
  }
  t.equal(await amqp.send({ a: 1 }), 'amqp:decode-error');
  matches(t, await lastEntry(mock), { explanation: /data section/ });
});

t.test('messages in a burst keep their order, and each has its own outcome', async (t) => {
  const mock = await startAmqp(t);
  const amqp = await amqpTo(t, mock.amqpUrl);
  await amqp.send('<first/>');
  const inbox = amqp.listen(INBOX, { autoaccept: true });
  const isGood = Array.from({ length: 40 }, (_, index) => index % 3 > 0);
  const outcomes = await Promise.all(isGood.map((good, index) => amqp.send(good ? `<n${index}/>` : index)));
  t.strictSame(
    outcomes,
    isGood.map((good) => (good ? 'accepted' : 'amqp:decode-error')),
  );
  const bodies = (await entriesOf(mock, { after: 1, bodies: true })).map(({ request }) => request.body);
  t.strictSame(
    bodies,
    isGood.map((good, index) => (good ? `<n${index}/>` : '')),
  );
  await until(() => inbox.received.length === 27);
  t.strictSame(
    inbox.received.map(({ message }) => message.message_id),
    (await mock.mailbox('brp1')).map(({ id }) => id),
  );
});

t.test('the EDX properties are checked', async (t) => {
  const mock = await startAmqp(t, {
    scenario: withChannels('brp1', { amqp: { senderApplication: 'Planner' } }),
  });
  const amqp = await amqpTo(t, mock.amqpUrl);
  const good = { ...EDX, senderApplication: 'Planner' };
  for (const [change, outcome, codes] of [
    [{ receiverCode: '44V000000000029A' }, 'accepted', []],
    [{ receiverCode: '44V00000000029A' }, 'accepted', ['receiver']],
    [{ businessType: '' }, 'accepted', ['business-type']],
    [{ senderApplication: 'Other' }, 'accepted', ['sender-application']],
    [{ receiverCode: '44X-00000000004B' }, 'accepted', []],
  ]) {
    t.equal(await amqp.send(await report(mock), { ...good, ...change }), outcome);
    t.strictSame(
      (await lastEntry(mock)).findings.map(({ code }) => code),
      codes,
    );
  }
  matches(t, await lastEntry(mock), { outcome: 'DIRECTION_UNRESOLVED', explanation: /44V000000000028C/ });
});

t.test('what the receiver does not settle is delivered again', async (t) => {
  const mock = await startAmqp(t);
  await (await amqpTo(t, mock.amqpUrl)).send(await report(mock));
  const ways = [
    ({ delivery, receiver }) => (delivery.release(), receiver.close()),
    ({ receiver }) => receiver.close(),
    ({ session }) => session.close(),
    ({ connection }) => connection.close(),
    ({ connection }) => connection.socket.resetAndDestroy(),
    ({ delivery }) => delivery.accept(),
  ];
  const ids = new Set();
  for (const [count, leave] of ways.entries()) {
    const inbox = (await amqpTo(t, mock.amqpUrl)).listen(INBOX, { credit_window: 0 });
    inbox.link.add_credit(1);
    const context = await inbox.next();
    t.equal(context.message.delivery_count ?? 0, count);
    ids.add(context.message.message_id);
    leave(context);
  }
  await stateBecomes(mock, 'delivered');
  t.equal(ids.size, 1);
  t.strictSame(
    (await deliveryOf(mock)).attempts.map(({ error }) => /released|without settling/.exec(error)?.[0]),
    ['released', ...Array(4).fill('without settling'), undefined],
  );
});

t.test("a message goes to one receiver of its own party, and a rejected one doesn't return", async (t) => {
  const mock = await startAmqp(t);
  const [amqp, other] = [await amqpTo(t, mock.amqpUrl), await amqpTo(t, mock.amqpUrl, { username: 'brp2' })];
  await amqp.send(await report(mock));
  const { delivery } = await amqp.listen().next();
  for (const { listen } of [amqp, other]) {
    const { link, received } = listen(`queue://${INBOX}`, { credit_window: 0 });
    link.add_credit(5);
    link.drain_credit();
    await once(link, 'receiver_drained');
    t.strictSame(received, []);
  }
  delivery.reject();
  await stateBecomes(mock, 'failed');
  matches(t, await lastEntry(mock), { outcome: 'Not delivered', explanation: /_ACK_.*brp1.*rejected/ });
});

t.test('a receiver that wants its messages settled gets each once', async (t) => {
  const mock = await startAmqp(t);
  const amqp = await amqpTo(t, mock.amqpUrl);
  await amqp.send(await report(mock));
  t.ok((await amqp.listen(INBOX, { snd_settle_mode: 1 }).next()).delivery.remote_settled);
  matches(t, await deliveryOf(mock), { state: 'delivered' });
});

t.test('the inbox outlives the process with --db', async (t) => {
  const db = join(folder(t), 'mock.db');
  const first = await startAmqp(t, { db });
  const amqp = await amqpTo(t, first.amqpUrl);
  await amqp.send(await report(first));
  const { message } = await amqp.listen().next();
  await first.close();
  const second = await startAmqp(t, { db });
  t.equal((await (await amqpTo(t, second.amqpUrl)).listen().next()).message.message_id, message.message_id);
});

t.test('a wrong login or queue is refused, and explained', async (t) => {
  const mock = await startAmqp(t);
  await t.rejects(amqpTo(t, mock.amqpUrl, { password: 'Wr0ng!pw' }), /unauthorized-access/);
  matches(t, await entriesOf(mock), {
    length: 1,
    0: { user: 'brp1', outcome: 'FailedAuthentication', explanation: /password/ },
  });
  for (const options of [{ username: undefined }, { password: undefined }]) {
    await mock.reset();
    await t.rejects(amqpTo(t, mock.amqpUrl, options));
    matches(t, await entryWith(mock, 'FailedAuthentication'), { explanation: /SASL PLAIN/ });
  }
  const { connection } = await amqpTo(t, mock.amqpUrl);
  const [{ sender }] = await once(connection.open_sender(INBOX), 'sender_error');
  matches(
    t,
    [sender.error, await lastEntry(mock)],
    [{ condition: 'amqp:not-found' }, { explanation: containing(`Send to ${OUTBOX}`) }],
  );
  const [{ receiver }] = await once(connection.open_receiver('inbox'), 'receiver_error');
  matches(
    t,
    [receiver.error, await lastEntry(mock)],
    [{ condition: 'amqp:not-found' }, { explanation: containing(INBOX) }],
  );
});

t.test('a message may name its queue itself, as JMS does', async (t) => {
  const mock = await startAmqp(t);
  const { connection } = await amqpTo(t, mock.amqpUrl);
  connection.send({ to: OUTBOX, body: String(await report(mock)), application_properties: EDX });
  await once(connection, 'accepted');
  matches(t, await lastEntry(mock), { acknowledgement: 'accepted' });
});

t.test('a message whose connection drops is not processed', async (t) => {
  const mock = await startAmqp(t);
  const amqp = await amqpTo(t, mock.amqpUrl);
  const { socket } = amqp.connection;
  const write = socket.write.bind(socket);
  socket.write = (frame) =>
    frame.length > 10_000 ? socket.writable && socket.end(frame) : socket.writable && write(frame);
  t.equal(await amqp.send(Buffer.concat([await report(mock), Buffer.alloc(MB, ' ')])), 'disconnected');
  matches(t, await entryWith(mock, 'cut off'), { id: 1, user: 'brp1', explanation: /went away/ });
  t.strictSame(await mock.mailbox('brp1'), []);
});

t.test("a sandbox's URL leads to its own queues, over TLS with --tls", async (t) => {
  const mock = await startAmqp(t, { tls: true });
  const box = await mock.sandbox();
  t.match(box.amqpUrl, /^amqps:\/\/brp1~/);
  const amqp = await amqpTo(t, box.amqpUrl, {
    transport: 'tls',
    servername: 'localhost',
    ca: readFileSync(mock.caFile),
  });
  const inbox = amqp.listen();
  await amqp.send(await report(box));
  const before = await inbox.next();
  t.strictSame([reasonsOf(before.message.body.content), await entriesOf(mock)], [['A01'], []]);

  await box.reset();
  await amqp.send('<a/>');
  before.delivery.accept();
  t.equal(reasonsOf((await inbox.next()).message.body.content)[0], 'A02', 'a receiver outlives a reset');
  matches(t, await deliveryOf(box), { state: 'pending' });
  await box.close();
  t.equal(await amqp.closed, 'disconnected');
});
